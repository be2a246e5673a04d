import { isAscii } from 'node:buffer'
import { open } from 'node:fs/promises'
import { pipeline, type Readable } from 'node:stream'
import { StringDecoder } from 'node:string_decoder'
import { constants, createGunzip } from 'node:zlib'

export const MAX_LINE_CHARS = 16_000_000
const CHUNK_BYTES = 256 * 1024

export class LineTooLong extends Error {}

export interface LineFile {
  /** Whole lines, a chunk's worth at a time. */
  readonly chunks: AsyncGenerator<string[]>
  /** What followed the last line break. Set once `chunks` has ended. */
  readonly tail: string
  /** From 0 to 1. */
  readonly progress: number
  close(): void
}

/** Windows tools save text as UTF-16, or with a byte-order mark. */
function decoderFor([first, second]: Buffer): (bytes: Buffer) => string {
  const encoding = first === 0xff || second === 0 ? 'utf-16le' : first === 0xfe || first === 0 ? 'utf-16be' : null
  if (encoding) {
    const wide = new TextDecoder(encoding)
    return (bytes) => wide.decode(bytes, { stream: true })
  }
  const utf8 = new StringDecoder('utf8')
  let isBetweenLetters = true
  return (bytes) => {
    // Tapes are nearly all ASCII, which needs no decoding.
    const text = isBetweenLetters && isAscii(bytes) ? bytes.toString('latin1') : utf8.write(bytes)
    isBetweenLetters = isAscii(bytes.subarray(-1))
    return text
  }
}

/** Reads a text file, plain or gzipped, as a stream. Gzip is told by its first bytes, not by the file's name. */
export async function openLines(path: string): Promise<LineFile> {
  const handle = await open(path)
  const [{ size }, { buffer: magic }] = await Promise.all([handle.stat(), handle.read(Buffer.alloc(2), 0, 2, 0)]).catch(
    async (error) => {
      await handle.close()
      throw error
    },
  )
  const file = handle.createReadStream({ start: 0, highWaterMark: CHUNK_BYTES / 4 })
  // A recording that was cut off has no gzip trailer, and all before the cut is still good.
  const gunzip = () => createGunzip({ chunkSize: CHUNK_BYTES, finishFlush: constants.Z_SYNC_FLUSH })
  const bytes: Readable = magic[0] === 0x1f && magic[1] === 0x8b ? pipeline(file, gunzip(), () => {}) : file
  let tail = ''

  async function* chunks(): AsyncGenerator<string[]> {
    let decode: ((bytes: Buffer) => string) | undefined
    for await (const chunk of bytes) {
      decode ??= decoderFor(chunk)
      const text = decode(chunk)
      const lines = text.split(text.includes('\n') ? '\n' : '\r')
      lines[0] = tail + lines[0]
      tail = lines.pop() ?? ''
      if (lines.length > 0) yield lines
      if (tail.length > MAX_LINE_CHARS) throw new LineTooLong()
    }
  }

  return {
    chunks: chunks(),
    get tail() {
      return tail
    },
    get progress() {
      return size === 0 ? 1 : file.bytesRead / size
    },
    close: () => void bytes.destroy(),
  }
}
