import { copyFile, rm, stat, truncate } from 'node:fs/promises'
import { join } from 'node:path'
import { foldersIn, listParts } from '@/lib/feeds/tape/recordings'

const LARGEST_LOG_BYTES = 10_000_000

/** Only parts that the recorder named, and last wrote to before `before`. */
export async function pruneRecordings(root: string, before: number): Promise<void> {
  for (const folder of await foldersIn(root))
    for (const { path, writtenAt } of await listParts(folder)) if (writtenAt < before) await rm(path, { force: true })
}

/** The server holds its log open and appends, so the file is emptied in place. */
export async function rotatePostgresLog(dataDir: string, largestBytes = LARGEST_LOG_BYTES): Promise<void> {
  const path = join(dataDir, 'postgres.log')
  const found = await stat(path).catch(() => null)
  if (!found || found.size <= largestBytes) return
  // On a full disk the room matters more than the copy.
  await copyFile(path, `${path}.1`).catch(() => undefined)
  await truncate(path)
}
