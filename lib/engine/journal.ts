import type { ReasonCode } from '@/lib/core/reasons'
import type { Change } from './changes'
import type { DeskMemory } from './checkpoint'

type Ids = Record<keyof DeskMemory['lastIds'], number>

/** Hands out ids, and holds what has happened until the desk's host takes it. */
export class Journal {
  readonly lastIds: Ids
  /** Orders that a guard or the venue turned down since the desk was started, by reason. */
  readonly rejections = new Map<ReasonCode, number>()
  /** How often something stopped all entries, by reason. */
  readonly stops = new Map<ReasonCode, number>()
  /** Hears each change as it is added. */
  listener: ((change: Change) => void) | null = null
  /** Grows with every change, so what is worked out from orders and positions can be kept until it does. */
  version = 0
  private changes: Change[] = []

  constructor(lastIds?: Ids) {
    this.lastIds = { order: 0, fill: 0, decision: 0, trade: 0, entry: 0, ...lastIds }
  }

  get hasChanges(): boolean {
    return this.changes.length > 0
  }

  nextId(kind: keyof Ids): number {
    return ++this.lastIds[kind]
  }

  add(change: Change): void {
    this.version++
    this.changes.push(change)
    this.listener?.(change)
  }

  /** For state that has no row of its own. */
  askForCheckpoint(): void {
    if (!this.hasChanges) this.add({ kind: 'checkpoint' })
  }

  /** Runs `work`, and forgets what it adds. */
  unrecorded(work: () => void): void {
    const { length } = this.changes
    work()
    this.changes.length = length
  }

  count(kind: 'rejections' | 'stops', code: ReasonCode): void {
    this[kind].set(code, (this[kind].get(code) ?? 0) + 1)
  }

  take(): Change[] {
    const { changes } = this
    this.changes = []
    return changes
  }
}
