import { Counter, Gauge, Registry } from 'prom-client'
import type { Families } from './durations'

type Labels = Readonly<Record<string, string>>

/** The figures of one scrape. Made afresh each time, so that nothing is reported of what has gone. */
export class Readings<Name extends string> {
  private readonly registry = new Registry()
  private readonly metrics = new Map<Name, Counter | Gauge>()

  /** `helps` names each metric, without the prefix. One that ends in `_total` is a counter. */
  constructor(private readonly helps: Readonly<Record<Name, string>>) {}

  /** Adds to what these labels already have. */
  add(name: Name, value: number | boolean, labels: Labels = {}): void {
    const Kind = name.endsWith('_total') ? Counter : Gauge
    const described = { name: `oddstower_${name}`, help: this.helps[name], labelNames: Object.keys(labels) }
    const metric = this.metrics.get(name) ?? new Kind({ ...described, registers: [this.registry] })
    this.metrics.set(name, metric)
    metric.inc(labels, Number(value))
  }

  families(): Promise<Families> {
    return this.registry.getMetricsAsJSON()
  }
}
