import type { FileHandle } from 'node:fs/promises'
import { isDeepStrictEqual, promisify } from 'node:util'
import { inflateRaw } from 'node:zlib'
import { quote, TowerError } from '@/lib/core/errors'
import type { Progress } from './backup-writer'
import {
  BLOCK_BYTES,
  BLOCKS,
  CHECKSUM_BYTES,
  checksumOf,
  type Entry,
  entry,
  FORMAT,
  HEAD_BYTES,
  type Manifest,
  madeBy,
  SIGNATURE,
  Tally,
  type Totals,
} from './format'
import { type Release, requireKnown, tooNew } from './release'

const inflate = promisify(inflateRaw)
const FIRST_LINE = new RegExp(`^${SIGNATURE}(\\d{1,6})(\\r?\\n)`)

export interface BackupFile {
  readonly path: string
  readonly handle: FileHandle
}

/** Reads a backup from its start. Nothing is handed out before its checksum has been compared. */
export class BackupReader {
  private readonly tally = new Tally()
  private position = 0
  private checksum: Buffer = Buffer.alloc(0)
  /** The entry at which the last one's content ended. */
  private upcoming: Buffer | null = null

  constructor(
    private readonly file: BackupFile,
    private readonly progress: Progress,
  ) {}

  get totals(): Totals {
    return this.tally.totals
  }

  /** Comes first. Refuses what this release cannot read. */
  async manifest(release: Release): Promise<Manifest> {
    await this.readFirstLine()
    const first = await this.readJson()
    const maker = madeBy.safeParse(first).data
    if (maker) requireKnown(this.file.path, maker, release)
    const manifest = this.check(first)
    if (manifest.type !== 'manifest') throw this.damaged('it does not begin with its manifest')
    return manifest
  }

  /** The content of a table or a file is checked and passed over, unless the caller takes it from `content`. */
  async *entries(): AsyncGenerator<Exclude<Entry, { type: 'manifest' | 'end' }>> {
    for (;;) {
      const next = this.check(await this.readJson())
      if (next.type === 'manifest') throw this.damaged('it has a second manifest')
      if (next.type === 'end') return await this.checkEnd(next)
      this.tally.entry(next)
      yield next
      if (next.type === 'table' || next.type === 'file') for await (const _ of this.content());
    }
  }

  async *content(): AsyncGenerator<Buffer> {
    while (!this.upcoming) {
      const { kind, body } = await this.readBlock()
      if (kind === BLOCKS.entry) this.upcoming = body
      else {
        const bytes = kind === BLOCKS.plain ? body : await this.unpack(body)
        this.tally.content(bytes)
        this.progress.advance?.(this.totals)
        yield bytes
      }
    }
  }

  damaged(cause: string): TowerError {
    return new TowerError('invalid', 'BACKUP_DAMAGED', `${this.file.path} is damaged: ${cause}.`)
  }

  private async readFirstLine(): Promise<void> {
    const start = (await this.readUpTo(SIGNATURE.length + 8)).toString('latin1')
    const [line, format, ending] = FIRST_LINE.exec(start) ?? []
    if (!line) {
      if (`${SIGNATURE}${FORMAT}`.startsWith(start)) throw this.cutOff()
      const advice = start.startsWith('\x1f\x8b') ? ' It is gzipped: if it holds one, unpack it first.' : ''
      throw new TowerError('invalid', 'NOT_A_BACKUP', `${this.file.path} is not an Oddstower backup.${advice}`)
    }
    if (ending !== '\n') throw this.damaged('its line endings were changed, as by a copy in text mode')
    if (Number(format) > FORMAT) throw tooNew(this.file.path, `format ${format}`)
    this.checksum = Buffer.from(line)
    this.position = line.length
  }

  private async readJson(): Promise<unknown> {
    const { kind, body } = this.upcoming ? { kind: BLOCKS.entry, body: this.upcoming } : await this.readBlock()
    this.upcoming = null
    if (kind !== BLOCKS.entry) throw this.damaged('it has content that belongs to nothing')
    try {
      return JSON.parse(body.toString())
    } catch {
      throw this.damaged('an entry is not JSON')
    }
  }

  private check(json: unknown): Entry {
    const { data, error } = entry.safeParse(json)
    if (data) return data
    const [issue] = error.issues
    const field = String(issue?.path[0] ?? 'type')
    const fault = issue?.code === 'custom' ? issue.message : 'is not valid'
    throw this.damaged(`an entry’s ${field}, ${quote(Object(json)[field])}, ${fault}`)
  }

  private async checkEnd(end: Entry): Promise<void> {
    if (!isDeepStrictEqual(end, { type: 'end', ...this.totals })) throw this.damaged('its totals do not add up')
    if ((await this.readUpTo(1)).length > 0) throw this.damaged('something was added after its end')
  }

  private async readBlock(): Promise<{ kind: number; body: Buffer }> {
    this.progress.signal.throwIfAborted()
    const block = `the block at byte ${this.position}`
    const head = await this.read(HEAD_BYTES)
    const [kind, length] = [head.readUInt8(), head.readUInt32BE(1)]
    if (length > BLOCK_BYTES || !Object.values<number>(BLOCKS).includes(kind))
      throw this.damaged(`${block} is no block`)
    const rest = await this.read(length + CHECKSUM_BYTES)
    const body = rest.subarray(0, length)
    this.checksum = checksumOf(this.checksum, head, body)
    if (!this.checksum.equals(rest.subarray(length))) throw this.damaged(`${block} fails its checksum`)
    return { kind, body }
  }

  private unpack(body: Buffer): Promise<Buffer> {
    return inflate(body, { maxOutputLength: BLOCK_BYTES, chunkSize: 256 * 1024 }).catch(() =>
      Promise.reject(this.damaged('a block cannot be unpacked')),
    )
  }

  private async read(length: number): Promise<Buffer> {
    const bytes = await this.readUpTo(length)
    if (bytes.length < length) throw this.cutOff()
    return bytes
  }

  private async readUpTo(length: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(length)
    let filled = 0
    while (filled < length) {
      const { bytesRead } = await this.file.handle.read(bytes, filled, length - filled, this.position)
      if (bytesRead === 0) break
      filled += bytesRead
      this.position += bytesRead
    }
    return bytes.subarray(0, filled)
  }

  private cutOff(): TowerError {
    const cause = this.position === 0 ? 'is empty' : `is cut off: it stops after ${this.position} bytes, before its end`
    return new TowerError('invalid', 'BACKUP_CUT_OFF', `${this.file.path} ${cause}.`)
  }
}
