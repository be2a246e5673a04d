import { FloatRows } from '@/lib/core/float-rows'
import type { PricePoint } from '@/lib/views/live'

const MAX_POINTS = 900

const orNull = (value: number): number | null => (Number.isNaN(value) ? null : value)

/** Samples of one market for its chart. They thin out as they pile up, so a window of any length fits. */
export class PriceHistory {
  private readonly rows = new FloatRows(MAX_POINTS + 1, 4)
  private lastAt = 0
  private intervalMs = 1000

  /** Oldest first. */
  get points(): PricePoint[] {
    const { rows } = this
    return Array.from({ length: rows.length }, (_, row) => ({
      t: rows.get(row, 0),
      bid: orNull(rows.get(row, 1)),
      ask: orNull(rows.get(row, 2)),
      fairValue: orNull(rows.get(row, 3)),
    }))
  }

  isDue(now: number): boolean {
    return now >= this.lastAt + this.intervalMs
  }

  add(point: PricePoint): void {
    this.store(point)
    if (this.rows.length <= MAX_POINTS) return
    const kept = this.points.filter((_, index) => index % 2 === 0)
    this.rows.clear()
    for (const older of kept) this.store(older)
    this.intervalMs *= 2
  }

  private store({ t, bid, ask, fairValue }: PricePoint): void {
    this.rows.push([t, bid ?? Number.NaN, ask ?? Number.NaN, fairValue ?? Number.NaN])
    this.lastAt = t
  }
}
