import type { Histogram, Registry } from 'prom-client'
import type { LatencyFigures } from '@/lib/views/latency'

export const WINDOW = 1000

/** In seconds. The targets of 2 and 10 ms are edges. */
export const BUCKETS = [0.0001, 0.00025, 0.0005, 0.001, 0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10]

/** Metrics as plain data, which can cross between threads and bundles. */
export type Families = Awaited<ReturnType<Registry['getMetricsAsJSON']>>

/** The newest durations of one kind, for exact percentiles. All of them go into its histogram. */
export class Durations {
  private readonly newest: number[] = []
  private added = 0

  constructor(private readonly histogram: Pick<Histogram.Internal<string>, 'observe'>) {}

  /** By nearest rank, so each figure is a time that an order really took. */
  get figures(): LatencyFigures {
    const sorted = this.newest.toSorted((a, b) => a - b)
    const at = (percent: number): number | null => {
      const ms = sorted[Math.ceil((sorted.length * percent) / 100) - 1]
      return ms === undefined ? null : Math.round(ms * 1000) / 1000
    }
    return { count: sorted.length, medianMs: at(50), p99Ms: at(99) }
  }

  add(ms: number): void {
    this.newest[this.added++ % WINDOW] = ms
    this.histogram.observe(ms / 1000)
  }
}
