import { readdir, stat } from 'node:fs/promises'
import { join } from 'node:path'

const UNTOUCHED_MS = 600_000

/** Whether a working folder is a dead process's. One that was written to lately may be another's on the same disk. */
export async function isLeftBehind(folder: string): Promise<boolean> {
  const names = await readdir(folder).catch(() => [])
  const found = await Promise.all(['', ...names].map((name) => stat(join(folder, name)).catch(() => null)))
  return found.every((stats) => stats === null || stats.mtimeMs < Date.now() - UNTOUCHED_MS)
}
