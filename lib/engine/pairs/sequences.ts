import { SHARE_STEP } from '@/lib/core/market'
import {
  add,
  type Cash,
  costOf,
  least,
  mulDiv,
  type Price,
  proceedsOf,
  type Shares,
  subtract,
  sum,
} from '@/lib/core/money'
import { type Fill, OPEN_STATUSES, type Order } from '@/lib/core/order'
import { isAt, type Place } from '@/lib/core/place'
import type { ReasonCode } from '@/lib/core/reasons'
import {
  balanceOf,
  CROSS_VENUE,
  heldIn,
  type Sequence,
  type SequenceFill,
  type SequenceLeg,
  type SequenceState,
} from '@/lib/core/sequence'
import { backOff } from '@/lib/core/time'
import { venueName } from '@/lib/core/venues'
import { inCents } from '@/lib/core/words'
import type { Change } from '@/lib/engine/changes'
import type { Floor } from '@/lib/engine/floor'
import type { TrackedMarket } from '@/lib/engine/markets/tracked-market'
import { addStep, describeEnding, sharesOfLeg } from './steps'

const FIRST_WAIT_MS = 100
const LONGEST_WAIT_MS = 16_000

interface Holder {
  readonly sequence: Sequence
  readonly leg: SequenceLeg
}

/** `shares` of a fill, with their part of its cash and its fee. */
function partOf(fill: Fill, shares: Shares): SequenceFill {
  const { id, order, side, price, status } = fill
  const fee = mulDiv(fill.fee, shares, Math.max(1, fill.shares), 'up') as Cash
  const cash = side === 'buy' ? add(costOf(shares, price), fee) : subtract(proceedsOf(shares, price), fee)
  return { id, order, side, shares, cash, fee, status }
}

/**
 * The sequences that have not ended, and what each holds. The ledger has one position for all that share an outcome,
 * so each keeps count of its own fills.
 */
export class Sequences {
  /** Something has happened to the strategy's holdings since the sequences were last looked at. */
  stirred = true
  /** When the last order that filled in a market ended. */
  readonly lastTaken = new WeakMap<TrackedMarket, number>()

  constructor(
    private readonly floor: Floor,
    /** Oldest first. Replaced, never changed in place. */
    public all: readonly Sequence[],
  ) {}

  /** Takes each change as the desk makes it, so that one commit holds both. */
  hear(change: Change): void {
    if (change.kind === 'fill' && change.fill.strategy === CROSS_VENUE) this.hearFill(change.fill)
    else if (change.kind === 'order' && change.order.strategy === CROSS_VENUE) this.hearOrder(change.order)
    else if (change.kind !== 'entry' || change.entry.strategy !== CROSS_VENUE) return
    this.stirred = true
  }

  resolved(market: string, payouts: readonly [Price, Price]): void {
    for (const sequence of this.all)
      for (const leg of sequence.legs) {
        if (leg.market !== market || leg.payout !== null) continue
        leg.payout = payouts[leg.outcome]
        this.stirred = true
        const text = `${venueName(leg.venue)} resolved its market: ${leg.outcomeName} pays ${inCents(leg.payout)} a share.`
        this.note(sequence, 'EXEC_SETTLED', text)
      }
  }

  /** Takes off the sequences what the ledger has let go without a sale. */
  matchLedger(): void {
    for (const place of this.all.flatMap(({ legs }) => legs)) {
      const holders = this.holdersOf(place)
      const booked = this.floor.ledger.find(CROSS_VENUE, place.market, place.outcome)?.shares ?? 0
      const missing = sum(holders, ({ leg }) => heldIn(leg)) - booked
      this.share(holders, missing, (sequence, leg, shares) => {
        leg.lost = add(leg.lost, shares)
        if (missing < SHARE_STEP) return
        sequence.released = true
        this.note(sequence, 'EXEC_WRITTEN_OFF', `Written off: ${sharesOfLeg(shares, leg)}.`)
      })
    }
  }

  note(sequence: Sequence, reason: ReasonCode, text: string, order: number | null = null): void {
    addStep(sequence, { t: this.floor.now, reason, text, order })
    this.save(sequence)
  }

  /** False if it was in that state already. */
  enter(sequence: Sequence, state: SequenceState, reason: ReasonCode, text: () => string): boolean {
    if (sequence.state === state && sequence.reason === reason) return false
    Object.assign(sequence, { state, reason })
    this.note(sequence, reason, text())
    return true
  }

  end(sequence: Sequence): void {
    sequence.endedAt = this.floor.now
    this.all = this.all.filter((other) => other !== sequence)
    this.save(sequence)
  }

  private save(sequence: Sequence): void {
    this.floor.journal.add({ kind: 'sequence', sequence: structuredClone(sequence) })
  }

  private ownerOf(order: number): { sequence: Sequence; sent: Sequence['orders'][number] } | undefined {
    for (const sequence of this.all) {
      const sent = sequence.orders.find(({ id }) => id === order)
      if (sent) return { sequence, sent }
    }
    return undefined
  }

  private hearOrder(order: Readonly<Order>): void {
    const owner = this.ownerOf(order.id)
    if (!owner || owner.sent.ended || OPEN_STATUSES.includes(order.status)) return
    const { sequence, sent } = owner
    sent.ended = true
    const tracked = this.floor.data.find(order.market)
    if (tracked && order.filled > 0) this.lastTaken.set(tracked, order.updatedAt)
    // An account that is still connecting after a restart has refused nothing.
    const isRefused = order.status === 'rejected' && order.endReason !== 'SEC_LOCKED'
    if (order.filled === 0) this.failed(sequence, order.side === 'buy' && isRefused)
    else if (sequence.lone) sequence.lone.failures = 0
    const reason = order.filled > 0 ? 'STRAT_PAIR_FILLED' : (order.endReason ?? 'EXEC_MISSED')
    this.note(sequence, reason, describeEnding(order, sequence.legs[sent.leg]), order.id)
  }

  /** A try to mend it came to nothing, so the next waits twice as long. */
  failed({ lone }: Sequence, isRefusedBuy: boolean): void {
    if (!lone) return
    lone.retryAt = this.floor.now + backOff(FIRST_WAIT_MS, LONGEST_WAIT_MS, lone.failures++)
    if (isRefusedBuy) lone.refusals++
  }

  private hearFill(fill: Fill): void {
    const owner = this.ownerOf(fill.order)
    if (!owner && fill.status !== 'failed' && this.dropIfResized(fill)) {
      this.hearPersonsSale(fill, 'The venue restated a person’s sale as')
      return
    }
    let isKnown = false
    for (const sequence of this.all)
      for (const leg of sequence.legs) {
        const index = leg.fills.findIndex(({ id }) => id === fill.id)
        const known = leg.fills[index]
        if (!known) continue
        isKnown = true
        // A venue may restate its fee, and with it the shares that a purchase brought.
        leg.fills[index] = partOf(fill, owner ? fill.shares : known.shares)
        const what = `The ${fill.side === 'buy' ? 'purchase' : 'sale'} of ${sharesOfLeg(known.shares, leg)}`
        if (fill.status === 'failed')
          this.note(sequence, 'EXEC_TRADE_FAILED', `${what} did not go through.`, fill.order)
        else this.save(sequence)
      }
    if (isKnown) return
    if (owner) {
      owner.sequence.legs[owner.sent.leg].fills.push(partOf(fill, fill.shares))
      this.save(owner.sequence)
    } else if (fill.side === 'sell') {
      const isWoundDown = this.floor.orders.find(fill.order)?.reason === 'GOV_WIND_DOWN'
      this.hearPersonsSale(fill, isWoundDown ? 'A wind-down sold' : 'A person sold')
    }
  }

  /** A person's sale is shared out by its size, so one that is restated with another must be shared out again. */
  private dropIfResized({ id, side, shares }: Fill): boolean {
    const parts = this.all.flatMap(({ legs }) => legs.flatMap(({ fills }) => fills.filter((part) => part.id === id)))
    if (side !== 'sell' || parts.length === 0 || sum(parts, (part) => part.shares) === shares) return false
    for (const sequence of this.all)
      for (const { fills } of sequence.legs) {
        const index = fills.findIndex((part) => part.id === id)
        if (index < 0) continue
        fills.splice(index, 1)
        this.save(sequence)
      }
    return true
  }

  private hearPersonsSale(fill: Fill, opening: string): void {
    this.share(this.holdersOf(fill), fill.shares, (sequence, leg, shares) => {
      leg.fills.push(partOf(fill, shares))
      sequence.released = true
      const text = `${opening} ${sharesOfLeg(shares, leg)} for ${inCents(fill.price)} each.`
      this.note(sequence, 'GOV_MANUAL_CLOSE', text, fill.order)
    })
  }

  /** Those in which this outcome is the lone leg come first, since they lose no hedge by giving it up. */
  private holdersOf(place: Place): Holder[] {
    const holders = this.all.flatMap((sequence) =>
      sequence.legs.filter((leg) => leg.payout === null && isAt(leg, place)).map((leg) => ({ sequence, leg })),
    )
    const surplus = ({ sequence, leg }: Holder): number => heldIn(leg) - balanceOf(sequence).matched
    return holders.sort((a, b) => surplus(b) - surplus(a))
  }

  private share(
    holders: readonly Holder[],
    total: number,
    give: (sequence: Sequence, leg: SequenceLeg, shares: Shares) => void,
  ): void {
    let left = total as Shares
    for (const { sequence, leg } of holders) {
      const shares = least(left, heldIn(leg))
      if (shares <= 0) continue
      left = subtract(left, shares)
      give(sequence, leg, shares)
    }
  }
}
