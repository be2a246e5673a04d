import { lstat, open, readdir, stat } from 'node:fs/promises'
import { join } from 'node:path'
import type { BackupWriter } from './backup-writer'
import { codeOf } from './disk'
import { BLOCK_BYTES, type Folder } from './format'

/** The tower's scratch and caches are hidden, and so are a user's `.env` and `.git`. */
const isCarried = (name: string): boolean => !name.startsWith('.') && name !== 'node_modules'

/** A running tower removes files at any time. */
function unlessGone(error: unknown): null {
  if (codeOf(error) === 'ENOENT') return null
  throw error
}

/** The paths of a folder's files, from the data folder and with `/`. A link to a file counts as that file. */
export async function* filesIn(dataDir: string, folder: string, skip: (note: string) => void): AsyncGenerator<string> {
  const names = (await readdir(join(dataDir, folder)).catch(unlessGone)) ?? []
  for (const name of names.filter(isCarried).sort()) {
    const path = `${folder}/${name}`
    const own = await lstat(join(dataDir, path)).catch(unlessGone)
    const found = own?.isSymbolicLink() ? await stat(join(dataDir, path)).catch(() => own) : own
    if (own?.isDirectory()) yield* filesIn(dataDir, path, skip)
    else if (found?.isFile()) yield path
    else if (found) skip(`Left out ${path}: it is neither a file nor a link to one.`)
    else if (name.includes('\uFFFD')) skip(`Left out ${path}: its name is not UTF-8.`)
  }
}

/** A recording that is still growing is taken as long as it is now, which reads as one does after a crash. */
async function addFile(writer: BackupWriter, dataDir: string, path: string): Promise<void> {
  const handle = await open(join(dataDir, path)).catch(unlessGone)
  if (!handle) return
  try {
    const { size, mtimeNs } = await handle.stat({ bigint: true })
    const part = { end: Number(size) - 1, highWaterMark: BLOCK_BYTES, autoClose: false }
    const entry = { type: 'file', path, writtenAt: Number(mtimeNs / 1000n) } as const
    await writer.add(entry, size > 0 ? handle.createReadStream(part) : [], path.endsWith('.gz'))
  } finally {
    await handle.close()
  }
}

export async function addFiles(
  writer: BackupWriter,
  dataDir: string,
  folders: readonly Folder[],
  skip: (note: string) => void,
): Promise<void> {
  for (const folder of folders)
    for await (const path of filesIn(dataDir, folder, skip)) await addFile(writer, dataDir, path)
}
