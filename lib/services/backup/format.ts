// Users keep backups for years: any change to what this file describes needs a new FORMAT, and a reader for the old.
// docs/backup.md has the layout.
import { createHash } from 'node:crypto'
import { z } from 'zod'

export const FORMAT = 1
export const SIGNATURE = 'oddstower backup '

/** What a block holds: an entry as JSON, or the next bytes of the last entry's table or file. */
export const BLOCKS = { entry: 1, deflated: 2, plain: 3 } as const
/** Its kind, and the length of its body. */
export const HEAD_BYTES = 5
export const CHECKSUM_BYTES = 32
/** Of a block's content, packed or not. */
export const BLOCK_BYTES = 1 << 20

/** Each covers the one before, so no block can be changed, lost or moved. */
export function checksumOf(previous: Buffer, head: Buffer, body: Buffer): Buffer {
  return createHash('sha256').update(previous).update(head).update(body).digest()
}

/** Those of the data folder. `lab` has the tapes of runs that wait. */
export const FOLDERS = ['lab', 'strategies', 'tapes', 'recordings'] as const
export type Folder = (typeof FOLDERS)[number]

function staysInFolder(path: string): boolean {
  const [folder, ...names] = path.split('/')
  const forbidden = process.platform === 'win32' ? /^\.|[\0\\:]/ : /^\.|\0/
  const isPlain = (name: string): boolean => name !== '' && !forbidden.test(name)
  return FOLDERS.some((known) => known === folder) && names.length > 0 && names.every(isPlain)
}

const count = z.number().int().nonnegative()

/** What every format's first entry has. */
export const madeBy = z.object({ version: z.string().regex(/^\d+\.\d+\.\d+[\w.+-]{0,40}$/), migration: count })

const manifest = madeBy.extend({
  type: z.literal('manifest'),
  takenAt: z.number().min(0).max(8e15),
  postgres: z.string().regex(/^\d+$/),
  /** The database knows some files by their whole path. */
  dataDir: z.string(),
  hasFiles: z.boolean(),
  /** Tables, by name. */
  leftOut: z.array(z.string()),
})

const totals = z.object({ tables: count, rows: count, jobs: count, files: count, fileBytes: count })

export const entry = z.discriminatedUnion('type', [
  manifest,
  z.object({ type: z.literal('table'), name: z.string(), columns: z.array(z.string()) }),
  z.object({ type: z.literal('sequence'), name: z.string(), value: z.string(), isUsed: z.boolean() }),
  z.object({ type: z.literal('job'), task: z.string(), payload: z.string(), priority: z.number(), runAt: z.string() }),
  z.object({
    type: z.literal('file'),
    path: z.string().refine(staysInFolder, 'leaves the folders that a backup carries'),
    /** Microseconds since 1970. */
    writtenAt: z.number(),
  }),
  totals.extend({ type: z.literal('end') }),
])

export type Entry = z.infer<typeof entry>
export type Manifest = z.infer<typeof manifest>
export type Totals = z.infer<typeof totals>

/** Counts what passes, for the writer to state at the end and the reader to compare. */
export class Tally {
  readonly totals: Totals = { tables: 0, rows: 0, jobs: 0, files: 0, fileBytes: 0 }
  private inTable = false

  entry({ type }: Entry): void {
    this.inTable = type === 'table'
    if (type === 'table' || type === 'job' || type === 'file') this.totals[`${type}s`]++
  }

  content(bytes: Buffer): void {
    if (!this.inTable) this.totals.fileBytes += bytes.length
    // COPY escapes a line break within a value.
    else for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) this.totals.rows++
  }
}
