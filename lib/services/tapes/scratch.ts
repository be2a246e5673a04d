import { mkdir, mkdtemp, readdir, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { TowerError } from '@/lib/core/errors'
import { isLeftBehind } from '@/lib/feeds/tape/left-behind'
import { dataFolder } from './added-files'

const PREFIX = '.scratch-'
/** Tells this process's folders from those of others. */
const OWN = `${PREFIX}${Math.floor(performance.timeOrigin)}-`

const DISK_PROBLEMS: Readonly<Record<string, string>> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EACCES: 'permission is denied',
  EROFS: 'the disk is read-only',
}

export function tapesFolder(): string {
  const folder = dataFolder('tapes')
  if (!folder) throw new TowerError('unavailable', 'NO_DATA_FOLDER', 'The tower has no data folder to keep tapes in.')
  return folder
}

const remove = (path: string): Promise<void> => rm(path, { recursive: true, force: true, maxRetries: 3 })

/** Lends a hidden folder on the tapes' own disk, and removes it however the work ends. */
export async function inScratch<Value>(work: (scratch: string) => Promise<Value>): Promise<Value> {
  const folder = tapesFolder()
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 })
    for (const name of await readdir(folder))
      if (name.startsWith(PREFIX) && !name.startsWith(OWN) && (await isLeftBehind(join(folder, name))))
        await remove(join(folder, name))
    const scratch = await mkdtemp(join(folder, OWN))
    return await work(scratch).finally(() => remove(scratch).catch(() => undefined))
  } catch (error) {
    const { code = '', name } = error as NodeJS.ErrnoException
    if (name === 'AbortError' || name === 'ResponseAborted' || code === 'ECONNRESET')
      throw new TowerError('invalid', 'REQUEST_ABORTED', 'The caller went away, so nothing was kept.')
    const cause = DISK_PROBLEMS[code]
    throw cause ? new TowerError('unavailable', 'CANNOT_WRITE', `Cannot write to the tapes folder: ${cause}.`) : error
  }
}
