import { FloatRows } from '@/lib/core/float-rows'

export const BAR_SECONDS = [1, 5, 10, 15, 30, 60, 300, 900, 3600] as const
export type BarSeconds = (typeof BAR_SECONDS)[number]

/** How far back a reader can see, in bars of any one length. */
export const MAX_BARS = 300
const MAX_REMEMBERED = 64

export interface Bar {
  /** When it began: a multiple of its length. */
  readonly t: number
  readonly open: number
  readonly high: number
  readonly low: number
  readonly close: number
  readonly volume: number
}

const [T, OPEN, HIGH, LOW, CLOSE, VOLUME] = [0, 1, 2, 3, 4, 5]

function barIn(rows: FloatRows, row: number): Bar {
  return {
    t: rows.get(row, T),
    open: rows.get(row, OPEN),
    high: rows.get(row, HIGH),
    low: rows.get(row, LOW),
    close: rows.get(row, CLOSE),
    volume: rows.get(row, VOLUME),
  }
}

/**
 * One price through time, as bars of each length. A price stays in force until the next, so a bar in which nothing
 * happened is flat, and is not stored. What it answers depends on the prices alone, never on who asked before.
 */
export class Bars {
  private price: number | null = null
  /** Beyond the closed bars it keeps the open one, and one that a flat first bar would take its price from. */
  private readonly stored = BAR_SECONDS.map(() => new FloatRows(MAX_BARS + 2, 6))
  private readonly remembered = new Map<string, { readonly end: number; readonly value: unknown }>()
  private rememberedUpTo = 0

  addPrice(t: number, price: number): void {
    if (price !== this.price) this.add(t, price, 0)
  }

  addVolume(t: number, volume: number): void {
    if (this.price !== null) this.add(t, this.price, volume)
  }

  clear(): void {
    this.price = null
    for (const rows of this.stored) rows.clear()
    this.remembered.clear()
  }

  /** The last bars that had closed by `now`, oldest first. Fewer than `count` if the price is younger than that. */
  closed(seconds: BarSeconds, count: number, now: number): Bar[] {
    const rows = this.stored[BAR_SECONDS.indexOf(seconds)]
    if (!rows) return []
    const length = seconds * 1000
    const bars: Bar[] = []
    let row = rows.length - 1
    for (let t = now - (now % length) - length; bars.length < count; t -= length) {
      while (row >= 0 && rows.get(row, T) > t) row--
      if (row < 0) break
      const close = rows.get(row, CLOSE)
      bars.push(
        rows.get(row, T) === t ? barIn(rows, row) : { t, open: close, high: close, low: close, close, volume: 0 },
      )
    }
    return bars.reverse()
  }

  /** Works out a function of the closed bars once for each bar. `key` names the function. */
  remember<Value>(key: string, seconds: BarSeconds, now: number, compute: () => Value): Value {
    const end = now - (now % (seconds * 1000))
    const known = this.remembered.get(key)
    if (known?.end === end) return known.value as Value
    if (!known && this.remembered.size >= MAX_REMEMBERED) this.remembered.clear()
    const value = compute()
    this.remembered.set(key, { end, value })
    this.rememberedUpTo = Math.max(this.rememberedUpTo, end)
    return value
  }

  private add(t: number, price: number, volume: number): void {
    if (t < this.rememberedUpTo) this.remembered.clear()
    for (let index = 0; index < BAR_SECONDS.length; index++) {
      const rows = this.stored[index] as FloatRows
      const length = (BAR_SECONDS[index] as number) * 1000
      if (rows.length === 0 || t >= rows.get(rows.length - 1, T) + length) {
        const start = t - (t % length)
        const open = t === start ? price : (this.price ?? price)
        rows.push([start, open, open, open, open, 0])
      }
      const last = rows.length - 1
      if (price > rows.get(last, HIGH)) rows.set(last, HIGH, price)
      if (price < rows.get(last, LOW)) rows.set(last, LOW, price)
      rows.set(last, CLOSE, price)
      if (volume !== 0) rows.set(last, VOLUME, rows.get(last, VOLUME) + volume)
    }
    this.price = price
  }
}
