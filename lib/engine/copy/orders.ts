import { shortAddress } from '@/lib/core/access'
import type { Intent, Vote } from '@/lib/core/intent'
import { SHARE_STEP } from '@/lib/core/market'
import { floorTo, mulDiv, SCALE, type Shares } from '@/lib/core/money'
import type { Order } from '@/lib/core/order'
import type { Place } from '@/lib/core/place'
import { type ReasonCode, reasonText } from '@/lib/core/reasons'
import { COPY } from '@/lib/core/wallet-trade'
import { inCents, inShares } from '@/lib/core/words'
import type { CommandResult } from '@/lib/engine/commands'
import type { Floor } from '@/lib/engine/floor'
import type { StrategyRunner } from '@/lib/engine/strategies/runner'
import type { Status } from '@/lib/engine/strategies/seat'
import { place, type Requester } from '@/lib/engine/trading/place'
import type { CopyParams } from '@/lib/strategies/copy'
import type { HeardTrade } from './heard'
import type { Errand, Lot } from './lot'

const ENTRY = { purpose: 'entry', reason: 'STRAT_COPY_ENTRY' } as const
const EXIT = { purpose: 'exit', reason: 'STRAT_COPY_EXIT' } as const

/** A wallet's trade, or several that are copied as one. */
export type Model = Pick<HeardTrade, 'wallet' | 'market' | 'side' | 'price' | 'shares'> & Partial<Place>

interface Sending extends Pick<Errand, 'pending'> {
  readonly lots: readonly Lot[]
}

export function describeModel({ wallet, side, shares, price }: Omit<Model, 'market'>): string {
  const rounded = floorTo(shares + SHARE_STEP / 2, SHARE_STEP)
  return `${shortAddress(wallet)} ${side === 'buy' ? 'bought' : 'sold'} ${inShares(rounded)} at ${inCents(price)}.`
}

export function saying(reason: ReasonCode, text: string): Status {
  return { reason, detail: () => text }
}

export function textOf({ reason, detail }: Status): string {
  return detail?.() ?? reasonText(reason)
}

/** Takes the strategy's orders to the guards, and writes down the trades that it lets pass. */
export class CopyOrders {
  /** What it last did or skipped. */
  latest: { readonly status: Status; readonly at: number } | null = null
  /** A proposal keeps its vote, by which its lots are found when it is approved. */
  private readonly sendings = new WeakMap<Vote, Sending>()

  constructor(
    private readonly floor: Floor,
    readonly runner: StrategyRunner,
  ) {}

  get params(): CopyParams {
    return this.runner.params as CopyParams
  }

  scaled(shares: Shares): Shares {
    return floorTo(mulDiv(shares, Math.round(this.params.scale * 10_000), SCALE, 'down'), SHARE_STEP)
  }

  tell(status: Status): void {
    this.latest = { status, at: this.floor.now }
  }

  /** As the strategy's mode says. `cause` goes into the decision. */
  send(intent: Intent, cause: string, sending: Sending): void {
    const vote: Vote = { guard: COPY, verdict: 'approve', detail: cause }
    this.sendings.set(vote, sending)
    const held = this.runner.dispatcher.dispatch([intent], undefined, vote)
    const doing = `${intent.side === 'buy' ? 'Bid for' : 'Offered'} ${inShares(intent.shares)} at ${inCents(intent.price)} or better.`
    if (held) this.runner.countHold(held.reason)
    this.tell(saying(held?.reason ?? intent.reason, `${held ? textOf(held) : doing} ${cause}`))
  }

  carry(legs: readonly Intent[], requester: Requester): CommandResult {
    const result = place(this.floor, requester, legs)
    const sending = requester.vote && this.sendings.get(requester.vote)
    for (const { id } of result.orders)
      for (const lot of sending?.lots ?? [])
        lot.errands.push({ order: id, keep: SCALE, pending: { ...sending?.pending } })
    return result
  }

  /** A proposal was sized for a holding that the wallet no longer has. */
  withdrawProposals(lot: Lot): void {
    this.runner.dispatcher.withdraw(({ vote }) => !!vote && !!this.sendings.get(vote)?.lots.includes(lot))
  }

  /** Only a market that the desk knows can be named in a decision. */
  skip(model: Model, why: Status): void {
    const { floor, runner } = this
    const { market, outcome, side, price } = model
    const detail = `${textOf(why)} ${describeModel(model)}`
    runner.countHold(why.reason)
    this.tell(saying(why.reason, `Skipped: ${detail}`))
    if (outcome === undefined || !floor.data.find(market)) return
    const terms = { market, outcome, side, price, shares: this.scaled(model.shares), expiresAt: null, postOnly: false }
    const aim = side === 'buy' ? ENTRY : EXIT
    const vote: Vote = { guard: COPY, verdict: 'reject', code: why.reason, detail }
    place(floor, { ...runner.requester, vote }, [{ ...terms, ...aim, timeInForce: 'FAK', confidence: 1 }])
  }

  /** Why the order would have to wait now, or null. */
  delayOf(attempt: Place & Pick<Intent, 'purpose'>, working: Readonly<Order> | undefined): Status | null {
    if (working) return { reason: working.waiting ?? 'STRAT_ORDER_WORKING' }
    return this.runner.dispatcher.backoff.blocking(attempt, this.floor.now)
  }
}
