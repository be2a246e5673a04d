import type { DeskRecord } from '@/db/records'
import { toDecimal } from '@/lib/core/money'
import type { Change } from '@/lib/engine/changes'
import type { Report } from '@/lib/log/report'
import { readLogSettings } from '@/lib/log/settings'

/** Tells the log of a desk's orders and fills once they are stored: real ones as `info`, and paper ones as `debug`. */
export class OrderLog {
  private readonly level: 'info' | 'debug'
  private readonly isDebugging: boolean
  private stored: (readonly Change[])[] = []

  constructor(
    private readonly execution: DeskRecord['execution'],
    private readonly report: Report,
  ) {
    this.level = execution === 'real' ? 'info' : 'debug'
    this.isDebugging = readLogSettings(process.env).level === 'debug'
  }

  /** A real order is waiting to leave, so the words are found later, in `tend`. */
  committed(changes: readonly Change[]): void {
    if (this.isDebugging || this.execution === 'real') this.stored.push(changes)
  }

  tend(): void {
    if (this.stored.length === 0) return
    const changes = this.stored.flat()
    this.stored = []
    const orders = new Map(changes.flatMap((change) => (change.kind === 'order' ? [[change.order.id, change]] : [])))
    for (const change of changes)
      if (change.kind !== 'order' || orders.get(change.order.id) === change) this.write(change)
  }

  private write(change: Change): void {
    const { level, execution } = this
    if (this.isDebugging && change.kind === 'decision' && change.decision.refusal) {
      const { id, strategy, refusal: code, intent } = change.decision
      const about = { execution, decision: String(id), strategy, market: intent.market, code }
      this.report(`Decision ${id} is refused`, { level: 'debug', ...about })
    }
    if (change.kind !== 'order' && change.kind !== 'fill') return
    const { id, status, strategy, market, side, price, shares } = change.kind === 'order' ? change.order : change.fill
    const about = {
      level,
      execution,
      strategy,
      market,
      side,
      price: toDecimal(price),
      shares: toDecimal(shares),
      status,
    }
    if (change.kind === 'fill')
      this.report(`Fill ${id} is ${status}`, { order: String(change.fill.order), fill: String(id), ...about })
    else
      this.report(`Order ${id} is ${status}`, {
        order: String(id),
        ...about,
        code: change.order.endReason ?? undefined,
      })
  }
}
