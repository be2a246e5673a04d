import { setTimeout as sleep } from 'node:timers/promises'
import type { Committed, Topic } from '@/lib/engine/host/protocol'
import type { TowerView } from '@/lib/views/tower'
import { onCommitted } from './engine'
import { getTower } from './tower'

const FRAME_MS = 250
/** A fill brings the next frame forward, to this soon after the last. */
const SOONEST_MS = 20
const PROMPT: readonly Topic[] = ['fills', 'trades']
/** Lists that are the same on every desk. */
const SHARED: readonly Topic[] = ['desks', 'alerts']

export interface Frame {
  /** Counted from 1. */
  readonly number: number
  readonly tower: TowerView
  /** The number of the last frame that each topic's commits came before. */
  readonly changedIn: ReadonlyMap<Topic, number>
}

const watched = new Map<string, DeskFrames>()

/** A desk's state from moment to moment. However many watch it, the engine is asked once a frame, and one is kept. */
export class DeskFrames {
  /** How many frames the engine has been asked for. */
  asked = 0
  private latest: Frame | null = null
  private coming: Promise<Frame>
  private readers = 0
  private readonly untold = new Set<Topic>()
  private hurry = (): void => {}
  private readonly stopListening = onCommitted((committed) => this.hear(committed))

  /** Call `leave` when done. */
  static join(desk: string): DeskFrames {
    const frames = watched.get(desk) ?? new DeskFrames(desk)
    watched.set(desk, frames)
    frames.readers++
    return frames
  }

  private constructor(private readonly desk: string) {
    this.coming = this.follow()
  }

  /** How many frames have come. */
  get made(): number {
    return this.latest?.number ?? 0
  }

  /** The newest frame, once it is past this number. Fails when the engine cannot give one. */
  async after(number: number): Promise<Frame> {
    while (!this.latest || this.latest.number <= number) await this.coming
    return this.latest
  }

  leave(): void {
    if (--this.readers === 0) this.close()
  }

  private close(): void {
    this.stopListening()
    if (watched.get(this.desk) === this) watched.delete(this.desk)
  }

  private hear({ desk, topics }: Committed): void {
    for (const topic of topics) if (desk === this.desk || SHARED.includes(topic)) this.untold.add(topic)
    if (this.isUrgent) this.hurry()
  }

  private get isUrgent(): boolean {
    return PROMPT.some((topic) => this.untold.has(topic))
  }

  private follow(): Promise<Frame> {
    const coming = this.makeFrame()
    coming.catch(() => this.close())
    return coming
  }

  private async pause(): Promise<void> {
    await sleep(SOONEST_MS)
    if (this.isUrgent) return
    await new Promise<void>((resolve) => {
      this.hurry = resolve
      setTimeout(resolve, FRAME_MS - SOONEST_MS)
    })
  }

  private async makeFrame(): Promise<Frame> {
    await this.pause()
    if (this.readers === 0) throw new Error('Nobody watches the desk.')
    const number = ++this.asked
    const tower = await getTower(this.desk)
    const changedIn = new Map(this.latest?.changedIn)
    for (const topic of this.untold) changedIn.set(topic, number)
    this.untold.clear()
    this.latest = { number, tower, changedIn }
    this.coming = this.follow()
    return this.latest
  }
}
