import { readdir, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { TowerError } from '@/lib/core/errors'
import type { DeskEvent } from '@/lib/core/events'
import type { RecordingPart, TapeHeader } from './format'
import { GapFinder } from './gaps'
import { openTape, type Playable, type Reading, type Tape } from './read-tape'

const TAPE_NAME = /\.jsonl(\.gz)?$/i

interface Part extends RecordingPart {
  readonly path: string
  readonly header: TapeHeader
}

/** The parts of one recording, read one after the other, so that a long one takes no more memory than a short one. */
export class Chain implements Playable {
  readonly header: TapeHeader
  /** Each of its runs is here from the desk's start, with no part missing. */
  readonly isRepeatable: boolean
  /** For a reader that takes each run's markets from the desk's own starting state. */
  skipsRecaps = false
  private current: Tape | null = null
  private finished = 0
  private linesBefore = 0
  private readonly flaws: string[] = []
  private readonly gaps = new GapFinder()

  constructor(private readonly parts: readonly Part[]) {
    this.header = (parts[0] as Part).header
    this.isRepeatable = parts.every(
      ({ part, repeatable }, index) => repeatable && (part === 1 || this.continues(index)),
    )
  }

  get lines(): number {
    return this.linesBefore + (this.current?.lines ?? 0)
  }

  get progress(): number {
    return (this.finished + (this.current?.progress ?? 0)) / this.parts.length
  }

  async *batches(reading?: Reading): AsyncGenerator<DeskEvent[]> {
    for (const [index, { path, recap, run }] of this.parts.entries()) {
      // A process that has lost its desk may record on for a while. A run is named by the time at which it began.
      const end = this.parts.find((later) => later.run > run)?.run ?? Number.POSITIVE_INFINITY
      const tape = await openTape(path)
      this.current = tape
      let repeated = this.skipsRecaps || this.continues(index) ? recap : 0
      this.linesBefore -= repeated
      for await (const batch of tape.batches(reading)) {
        repeated -= batch.splice(0, repeated).length
        while ((batch.at(-1)?.t ?? end) > end) batch.pop()
        for (const event of batch) this.gaps.see(event)
        yield batch
      }
      this.flaws.push(...tape.warnings(false))
      this.linesBefore += tape.lines + repeated
      this.finished++
      this.current = null
    }
  }

  warnings(withGaps = true): string[] {
    return [...(withGaps && this.gaps.warning ? [`${this.header.title}: ${this.gaps.warning}.`] : []), ...this.flaws]
  }

  close(): void {
    this.current?.close()
  }

  private continues(index: number): boolean {
    const [before, part] = [this.parts[index - 1], this.parts[index] as Part]
    return before?.run === part.run && before.part === part.part - 1
  }
}

/** A folder stands for the tapes in it. */
export async function tapeFiles(paths: readonly string[]): Promise<string[]> {
  const files: string[] = []
  for (const path of paths) {
    const isFolder = (await stat(path).catch(() => null))?.isDirectory()
    const inside = isFolder ? (await readdir(path)).filter((name) => TAPE_NAME.test(name)).sort() : null
    if (inside?.length === 0)
      throw new TowerError('invalid', 'BAD_TAPE', `${path} is a folder with no .jsonl or .jsonl.gz file in it.`)
    if (!inside) files.push(path)
    // A crash can leave a recording's last part without a byte.
    for (const name of inside ?? []) if ((await stat(join(path, name))).size > 0) files.push(join(path, name))
  }
  return files
}

/** Opens files and folders for `mergeTapes`. The parts of a recording become one tape. Close each when done. */
export async function openTapes(paths: readonly string[]): Promise<Playable[]> {
  const sources: (Tape | Part[])[] = []
  const recordings = new Map<string, Part[]>()
  try {
    for (const path of await tapeFiles(paths)) {
      const tape = await openTape(path)
      const { header } = tape
      if (!header.recording) {
        sources.push(tape)
        continue
      }
      tape.close()
      const parts = recordings.get(header.recording.id) ?? []
      if (parts.push({ ...header.recording, path, header }) === 1) sources.push(parts)
      recordings.set(header.recording.id, parts)
    }
  } catch (error) {
    for (const source of sources) if (!Array.isArray(source)) source.close()
    throw error
  }
  if (sources.length === 0) throw new TowerError('invalid', 'BAD_TAPE', `${paths.join(', ')} holds only empty files.`)
  return sources.map((source) =>
    Array.isArray(source) ? new Chain(source.sort((a, b) => a.run - b.run || a.part - b.part)) : source,
  )
}
