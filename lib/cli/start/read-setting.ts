import { homedir } from 'node:os'
import { resolve } from 'node:path'
import { invalidSetting } from '@/lib/core/settings'

export function readPath(name: string, text: string): string {
  if (text.trim() === '') throw invalidSetting(`${name} is empty; give a path.`)
  // No shell has expanded the ~ in .env or in --data=~/tower.
  return resolve(text.replace(/^~(?=$|[/\\])/, homedir))
}
