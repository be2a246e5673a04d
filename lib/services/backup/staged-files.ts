import { existsSync, lstatSync, statSync } from 'node:fs'
import { lchown, mkdir, mkdtemp, open, readdir, rename, rm, rmdir, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { handOver } from '@/db/embedded/account'
import { TowerError } from '@/lib/core/errors'
import { utcDate } from '@/lib/core/time'
import { causeOf, flushFolder } from './disk'
import { FOLDERS } from './format'

const PREFIX = '.restoring-'

/** A backup's files, written to a hidden folder in the data folder, and moved into place only when all else has worked. */
export class StagedFiles {
  private readonly moves: [from: string, to: string][] = []
  private readonly folders = new Set<string>()
  private shelf: string | null = null

  private constructor(
    private readonly dataDir: string,
    readonly root: string,
  ) {}

  /** The caller holds the data folder's lock, so any other such folder is a killed restore's. */
  static async open(dataDir: string): Promise<StagedFiles> {
    for (const name of await readdir(dataDir))
      if (name.startsWith(PREFIX)) await rm(join(dataDir, name), { recursive: true, force: true })
    return new StagedFiles(dataDir, await mkdtemp(join(dataDir, PREFIX)))
  }

  /** The reader has checked that the path stays inside, and no link is ever made here. */
  async add({ path, writtenAt }: { path: string; writtenAt: number }, content: AsyncIterable<Buffer>): Promise<void> {
    const target = join(this.root, path)
    await mkdir(dirname(target), { recursive: true, mode: 0o700 })
    for (let folder = dirname(target); folder !== this.root; folder = dirname(folder)) this.folders.add(folder)
    const file = await open(target, 'wx', 0o600)
    try {
      await writeFile(file, content)
      // The system cuts the seconds down to whole microseconds, and a float can fall just short of one.
      const seconds = (Math.max(0, writtenAt) + 0.5) / 1e6
      await file.utimes(seconds, seconds)
      await file.sync()
    } finally {
      await file.close()
    }
  }

  /** What was there goes to a folder of its own, since it may hold what no backup does. */
  async moveIn(now: number): Promise<void> {
    const { dataDir, root } = this
    const owner = statSync(dataDir)
    const isForAnother = process.getuid?.() === 0 && owner.uid !== 0
    if (isForAnother) handOver(root, owner)
    for (const folder of this.folders) await flushFolder(folder)
    for (const name of FOLDERS) {
      const place = join(dataDir, name)
      if (lstatSync(place, { throwIfNoEntry: false })) {
        this.shelf ??= await mkdtemp(join(dataDir, `replaced-${utcDate(now)}-`))
        if (isForAnother) await lchown(this.shelf, owner.uid, owner.gid)
        await this.move(place, join(this.shelf, name))
      }
      if (existsSync(join(root, name))) await this.move(join(root, name), place)
    }
    await flushFolder(dataDir)
  }

  async moveBack(): Promise<void> {
    try {
      for (const [from, to] of this.moves.splice(0).reverse()) await rename(to, from)
    } catch (error) {
      const aside = this.shelf ? ` The old ones are in ${this.shelf}.` : ''
      const message = `The restore failed, and the files could not be moved back: ${causeOf(error)}.${aside}`
      throw new TowerError('unavailable', 'RESTORE_FAILED', message)
    }
  }

  /** Gives the folder of what was replaced, unless that was nothing. */
  async close(): Promise<string | null> {
    const { shelf } = this
    await rm(this.root, { recursive: true, force: true }).catch(() => {})
    if (!shelf) return null
    for (const folder of [...FOLDERS.map((name) => join(shelf, name)), shelf]) await rmdir(folder).catch(() => {})
    return existsSync(shelf) ? shelf : null
  }

  private async move(from: string, to: string): Promise<void> {
    await rename(from, to)
    this.moves.push([from, to])
  }
}
