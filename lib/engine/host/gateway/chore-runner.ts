import type { Chore } from '@/lib/engine/real/chores'
import { requireMarket } from '@/lib/engine/trading/place'
import { type ChoreStep, VenueError } from '@/lib/venues/trading'
import type { Link } from './link'
import { backoff } from './pace'

/** Carries merges and claims to the chain, one at a time, since each takes the wallet's next nonce. */
export class ChoreRunner {
  private readonly setbacks = new WeakMap<Chore, { readonly count: number; readonly notBefore: number }>()
  private readonly sentAt = new WeakMap<Chore, number>()
  private troubled: Chore | null = null

  constructor(private readonly link: Link) {}

  async run(): Promise<void> {
    const { memory } = this.link.real.chores
    const sending = memory.chores.find(({ ticket }) => ticket !== null)
    for (const chore of sending ? [sending] : memory.chores) {
      if (performance.now() < (this.setbacks.get(chore)?.notBefore ?? 0)) continue
      await this.advance(chore)
      if (chore.ticket !== null) return
    }
  }

  private async advance(chore: Chore): Promise<void> {
    const { adapter, desk, commit, maySend, pace } = this.link
    const { market } = requireMarket(desk, chore.market)
    try {
      const isNew = chore.ticket === null
      if (isNew) {
        this.sentAt.delete(chore)
        this.take(chore, await adapter.prepareChore(market, chore))
      }
      // Like an order, a transaction is stored before it leaves.
      if (chore.ticket === null || !(await commit()) || !maySend()) return
      this.take(chore, await adapter.pushChore(market, chore.ticket, isNew, maySend))
      if (!this.sentAt.has(chore)) this.sentAt.set(chore, performance.now())
      const isUnderWay = chore.ticket !== null && this.link.real.chores.memory.chores.includes(chore)
      if (isUnderWay && performance.now() - Number(this.sentAt.get(chore)) > pace.choreLateMs)
        this.report(chore, 'Its transaction is still not mined. Other claims and merges wait for it.')
    } catch (error) {
      if (!(error instanceof VenueError)) throw error
      // One that may be on its way stays, to be pushed again.
      if (chore.ticket === null) this.take(chore, { state: 'failed', detail: error.detail })
      else this.setBack(chore, error.detail)
    }
  }

  private take(chore: Chore, step: ChoreStep): void {
    const { tell, adapter } = this.link
    if (step.state === 'failed') this.setBack(chore, step.detail)
    tell({ kind: 'chore', chore: chore.id, step })
    if (step.state !== 'done') return
    adapter.refreshBalance().catch(() => undefined)
    // A failed merge is dropped, so any success ends the notice of it.
    if (this.troubled === chore || this.troubled?.kind === 'merge')
      tell({ kind: 'problem', topic: 'chores', problem: null })
  }

  private setBack(chore: Chore, cause: string): void {
    const count = (this.setbacks.get(chore)?.count ?? 0) + 1
    this.setbacks.set(chore, { count, notBefore: performance.now() + backoff(this.link.pace, count) })
    this.report(chore, cause)
  }

  private report(chore: Chore, cause: string): void {
    const { desk, tell } = this.link
    this.troubled = chore
    const detail = `The ${chore.kind} in “${requireMarket(desk, chore.market).market.question}”: ${cause}`
    tell({ kind: 'problem', topic: 'chores', problem: { code: 'EXEC_CLAIM_STUCK', detail } })
  }
}
