import { join } from 'node:path'
import { clamp } from '@/lib/core/numbers'
import { type Env, readWholeNumber } from '@/lib/core/settings'

const MOST_SLOTS = 256

export function threadFileIn(root: string): string {
  return join(root, '.build', 'lab-thread.mjs')
}

/** How many jobs run at a time. */
export function readSlots(env: Env, name: string, least: number, usual: number): number {
  const range = { least, most: MOST_SLOTS, usual: clamp(usual, 1, MOST_SLOTS) }
  return readWholeNumber(env, name, range)
}
