import { open } from 'node:fs/promises'
import { isAbsolute, relative, sep } from 'node:path'
import { describeFailure } from '@/db/connect'

const DISK_PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is a file',
  EACCES: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is too large for the disk',
  EBUSY: 'it is in use, or a mount point',
}

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | null)?.code

/** Of a failure on the disk or in the database. */
export function causeOf(error: unknown): string {
  const problem = DISK_PROBLEMS[codeOf(error) ?? '']
  if (!problem) return describeFailure(error).replace(/\.$/, '')
  const { path } = error as NodeJS.ErrnoException
  return path ? `${problem} (${path})` : problem
}

export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path)
  return way.split(sep)[0] !== '..' && !isAbsolute(way)
}

/** Makes the names in a folder outlast a power cut, where the system and the disk can. */
export async function flushFolder(folder: string): Promise<void> {
  const handle = await open(folder).catch(() => null)
  await handle?.sync().catch(() => {})
  await handle?.close()
}
