import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '@/test/support/tower'

export function read(path: string): string {
  return readFileSync(join(ROOT, path), 'utf8')
}

/** The files below a folder of the checkout whose names end so. */
export function filesIn(folder: string, ending: RegExp): string[] {
  return readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => ending.test(name))
    .map((name) => join(folder, name))
}

export const PAGES = ['README.md', ...filesIn('docs', /\.md$/)]
export const MANUAL = PAGES.map(read).join('\n')

/** The first group of each match. */
export function allOf(pattern: RegExp, text: string): string[] {
  return [...text.matchAll(pattern)].map(([, found]) => found)
}
