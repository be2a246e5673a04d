import { basename } from 'node:path'
import { messageOf, quote, TowerError } from '@/lib/core/errors'
import type { DeskEvent } from '@/lib/core/events'
import { inTime } from '@/lib/core/words'
import { LineError, readEvent, readHeader, type TapeHeader } from './format'
import { readFrameLine } from './frame-line'
import { GapFinder } from './gaps'
import { type LineFile, LineTooLong, MAX_LINE_CHARS, openLines } from './lines'

const MAX_UNKNOWN_TYPES = 10
const COARSE_MS = 5000

export const FILE_PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  ESPIPE: 'it is a pipe, and a tape must be a file',
}

function badTape(message: string): TowerError {
  return new TowerError('invalid', 'BAD_TAPE', `${message}.`)
}

function parseLine(line: string): unknown {
  try {
    return JSON.parse(line)
  } catch {
    // Also trims a byte-order mark, which joining files leaves in odd places.
    const trimmed = line.trim()
    if (trimmed === '') return undefined
    if (trimmed !== line) return parseLine(trimmed)
    throw new LineError(`not JSON: ${quote(line)}`)
  }
}

export interface Reading {
  /** Only desks will look at the frames, so any of them may come as a `ParsedFrame`. */
  readonly forDesks?: boolean
}

/** Events in order of time, from one file or from the parts of a recording. */
export interface Playable {
  readonly header: TapeHeader
  /** Read so far. */
  readonly lines: number
  readonly progress: number
  batches(reading?: Reading): AsyncGenerator<DeskEvent[]>
  warnings(withGaps?: boolean): string[]
  close(): void
}

/** A tape that is being read. Errors name the file and the line. */
export class Tape implements Playable {
  header: TapeHeader = { title: '', origin: 'simulated' }
  /** Lines read so far that hold an event, of a known type or not. */
  lines = 0
  private lineNumber = 0
  private lastT = 0
  private cutOff = false
  /** The first market whose text was not in the encoding that it was read in. */
  private garbledLine: number | null = null
  /** The header was the file's only line. */
  private tailTaken = false
  private unread: string[] = []
  private readonly unknownTypes = new Map<string, number>()
  gaps = new GapFinder()

  constructor(
    private readonly path: string,
    private readonly file: LineFile,
  ) {}

  get progress(): number {
    return this.file.progress
  }

  close(): void {
    this.file.close()
  }

  /** What is worth knowing of the part read so far. */
  warnings(withGaps = true): string[] {
    const skipped = [...this.unknownTypes].map(([type, count]) => `skipped ${count} of unknown type ${type}`)
    const cutOff = this.cutOff ? `line ${this.lineNumber}, the last, is cut off and was skipped` : null
    const garbled = this.garbledLine && `line ${this.garbledLine} is not UTF-8, so some letters of its market are lost`
    const { stepMs = 0 } = this.header
    const coarse =
      stepMs > COARSE_MS && `its prices are about ${inTime(stepMs)} apart, and are taken to stand still in between`
    return [withGaps && this.gaps.warning, coarse, ...skipped, garbled, cutOff].flatMap((warning) =>
      warning ? `${basename(this.path)}: ${warning}.` : [],
    )
  }

  async readHeader(): Promise<void> {
    try {
      for (let line = await this.nextLine(); line !== undefined; line = await this.nextLine()) {
        this.lineNumber++
        if (line.trim() === '') continue
        this.header = readHeader(line.trim().startsWith('{') ? parseLine(line) : null, basename(this.path))
        this.gaps = new GapFinder(this.header.stepMs)
        return
      }
      throw badTape(`${this.path} is empty`)
    } catch (error) {
      this.close()
      throw this.explain(error)
    }
  }

  /** The events, a chunk's worth at a time. Those before a broken line are given before it throws. */
  async *batches({ forDesks = false }: Reading = {}): AsyncGenerator<DeskEvent[]> {
    let events: DeskEvent[] = []
    try {
      for (let lines: string[] | undefined = this.unread; lines; lines = (await this.file.chunks.next()).value) {
        for (const line of lines) this.readLine(line, events, forDesks)
        yield events
        events = []
      }
      if (!this.tailTaken) this.readTail(events)
      // A part of a recording may have been cut before anything came.
      if (this.lines === 0 && !this.header.recording)
        throw badTape(`${this.path} is empty: it has a header and no events`)
    } catch (error) {
      if (events.length > 0) yield events
      throw this.explain(error)
    } finally {
      this.close()
    }
    yield events
  }

  private async nextLine(): Promise<string | undefined> {
    if (this.unread.length === 0) this.unread = (await this.file.chunks.next()).value ?? []
    if (this.unread.length > 0 || this.tailTaken) return this.unread.shift()
    this.tailTaken = true
    return this.file.tail
  }

  private readLine(line: string, events: DeskEvent[], forDesks = false): void {
    this.lineNumber++
    const frame = forDesks ? readFrameLine(line) : null
    const json = frame ?? parseLine(line)
    if (json === undefined) return
    const event = frame ?? readEvent(json)
    if (event.t < this.lastT) throw new LineError(`t goes back in time, from ${this.lastT} to ${event.t}`)
    this.lastT = event.t
    this.lines++
    if ('type' in event) {
      this.gaps.see(event)
      if (event.type === 'market' && line.includes('\uFFFD')) this.garbledLine ??= this.lineNumber
      events.push(event)
    } else this.countUnknown(quote(event.unknownType))
  }

  /** Text after the last line break is either a whole line, or what a crash left of one. */
  private readTail(events: DeskEvent[]): void {
    try {
      parseLine(this.file.tail)
    } catch {
      this.lineNumber++
      this.cutOff = true
      return
    }
    this.readLine(this.file.tail, events)
  }

  private countUnknown(type: string): void {
    const key = this.unknownTypes.has(type) || this.unknownTypes.size < MAX_UNKNOWN_TYPES ? type : '(others)'
    this.unknownTypes.set(key, (this.unknownTypes.get(key) ?? 0) + 1)
  }

  private explain(error: unknown): TowerError {
    if (error instanceof TowerError) return error
    if (error instanceof LineError) return badTape(`${this.path}, line ${this.lineNumber}: ${error.message}`)
    const cause =
      error instanceof LineTooLong
        ? `longer than the limit of ${MAX_LINE_CHARS.toLocaleString('en')} characters`
        : `the file is damaged (${messageOf(error)})`
    return badTape(`${this.path}, line ${this.lineNumber + 1}: ${cause}`)
  }
}

export async function openTape(path: string): Promise<Tape> {
  const file = await openLines(path).catch((error: NodeJS.ErrnoException) => {
    throw badTape(`Cannot read the tape ${path}: ${FILE_PROBLEMS[error.code ?? ''] ?? error.message}`)
  })
  const tape = new Tape(path, file)
  await tape.readHeader()
  return tape
}
