import type { FileHandle } from 'node:fs/promises'
import { promisify } from 'node:util'
import { deflateRaw } from 'node:zlib'
import {
  BLOCK_BYTES,
  BLOCKS,
  checksumOf,
  type Entry,
  FORMAT,
  HEAD_BYTES,
  SIGNATURE,
  Tally,
  type Totals,
} from './format'

const deflate = promisify(deflateRaw)
/** Higher levels take twice the time for a few per cent. */
const PACKING = { level: 3, chunkSize: 256 * 1024 }

export interface Progress {
  readonly signal: AbortSignal
  /** Called for each block. */
  advance?(totals: Totals): void
}

/** Writes a backup to an open file. One block is packed and written while the next is gathered. */
export class BackupWriter {
  private readonly tally = new Tally()
  private checksum: Buffer = Buffer.from(`${SIGNATURE}${FORMAT}\n`)
  private writing: Promise<void>

  constructor(
    private readonly file: FileHandle,
    private readonly progress: Progress,
  ) {
    this.writing = file.writeFile(this.checksum)
    this.writing.catch(() => {})
  }

  /** `isPacked` spares content that is compressed already. */
  async add(entry: Entry, content: AsyncIterable<Buffer> | Buffer[] = [], isPacked = false): Promise<void> {
    this.tally.entry(entry)
    await this.queue(BLOCKS.entry, Buffer.from(JSON.stringify(entry)))
    const kind = isPacked ? BLOCKS.plain : BLOCKS.deflated
    let block: Buffer | null = null
    let filled = 0
    for await (const chunk of content) {
      this.tally.content(chunk)
      for (let taken = 0; taken < chunk.length; ) {
        block ??= Buffer.allocUnsafe(BLOCK_BYTES)
        const copied = chunk.copy(block, filled, taken)
        taken += copied
        filled += copied
        if (filled < BLOCK_BYTES) continue
        await this.queue(kind, block)
        block = null
        filled = 0
      }
    }
    if (block) await this.queue(kind, block.subarray(0, filled))
  }

  async end(): Promise<Totals> {
    await this.add({ type: 'end', ...this.tally.totals })
    await this.writing
    return this.tally.totals
  }

  private async queue(kind: number, bytes: Buffer): Promise<void> {
    await this.writing
    this.progress.signal.throwIfAborted()
    this.progress.advance?.(this.tally.totals)
    this.writing = this.write(kind, bytes)
    // The next call meets the failure.
    this.writing.catch(() => {})
  }

  private async write(kind: number, bytes: Buffer): Promise<void> {
    const packed = kind === BLOCKS.deflated ? await deflate(bytes, PACKING) : bytes
    const body = packed.length < bytes.length ? packed : bytes
    const head = Buffer.alloc(HEAD_BYTES)
    head.writeUInt8(kind === BLOCKS.deflated && body === bytes ? BLOCKS.plain : kind)
    head.writeUInt32BE(body.length, 1)
    this.checksum = checksumOf(this.checksum, head, body)
    for (const part of [head, body, this.checksum]) await this.file.writeFile(part)
  }
}
