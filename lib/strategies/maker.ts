import type { z } from 'zod'
import type { Intent } from '@/lib/core/intent'
import { joined } from '@/lib/core/joined'
import { OUTCOMES, type Outcome, otherOutcome, timeAt } from '@/lib/core/market'
import { cents, floorTo, least, type Price, SCALE, toCash } from '@/lib/core/money'
import { clamp } from '@/lib/core/numbers'
import type { Order } from '@/lib/core/order'
import { numberParam } from '@/lib/core/params'
import { inCents } from '@/lib/core/words'
import { fromEntry, stopParam } from './bracket'
import { spotIsFast } from './calm'
import type { Advice, Context, Strategy } from './contract'
import { restingBid } from './intents'
import { sizeBet, sizingParams, tooSmall } from './sizing'

const quotes = { group: 'Quotes', unit: 'cents' } as const
const group = 'Standing aside'

const params = sizingParams({
  budget: 12,
  budgetHelp: 'The most that it may have on one outcome beyond what it holds of the other, across markets.',
  sizing: 'fixed',
  stake: 6,
}).extend({
  halfSpread: numberParam({
    ...quotes,
    label: 'Below fair value',
    help: 'How far below its fair value each outcome is bid.',
    default: 2,
    range: [0.1, 49],
    usual: [0.5, 10],
  }),
  skew: numberParam({
    ...quotes,
    label: 'Inventory skew',
    help: 'With the whole budget on one outcome, its bid drops and the other rises by this much.',
    default: 2,
    range: [0, 49],
    usual: [0, 10],
  }),
  requote: numberParam({
    ...quotes,
    label: 'Requote after',
    help: 'A bid moves when it is this far from where it should be. Moving loses its place in the queue.',
    default: 2,
    range: [0.1, 49],
    usual: [1, 10],
  }),
  quoteUntil: numberParam({
    group: 'Quotes',
    label: 'Quote until',
    help: 'Bids end at this share of the window.',
    unit: 'percent',
    default: 80,
    range: [1, 100],
    usual: [10, 90],
  }),
  maxMove: numberParam({
    group,
    label: 'Fast spot',
    help: 'No new bid while spot has moved more than this in five seconds.',
    unit: 'bp',
    default: 2,
    range: [0.1, 500],
    usual: [0.3, 20],
  }),
  pullMove: numberParam({
    group,
    label: 'Pull at',
    help: 'A bid is pulled when five seconds move this far against it.',
    unit: 'bp',
    default: 1.5,
    range: [0.1, 500],
    usual: [0.3, 20],
  }),
  maxImbalance: numberParam({
    group,
    label: 'Lopsided book',
    help: 'No new bid while the book’s imbalance is beyond this, either way.',
    unit: 'ratio',
    default: 0.8,
    range: [0.01, 1],
    usual: [0.3, 1],
  }),
  maxDisagreement: numberParam({
    group,
    label: 'Model disagreement',
    help: 'No bids while fair value is this far from the mid: the market may know more.',
    unit: 'cents',
    default: 10,
    range: [0.5, 99],
    usual: [2, 30],
  }),
  stop: stopParam(15),
})

type Params = z.infer<typeof params>

/** The first outcome's fair value in millionths, or why no bid should stand. */
function centre({ market, book, signals, params, now }: Context<Params>): number | Advice {
  if (now >= timeAt(market, params.quoteUntil)) return { reason: 'STRAT_TOO_LATE' }
  if (signals.fairValue === null) return { reason: 'INTEL_WARMING_UP' }
  const mid = book.mid(0)
  if (mid === null) return { reason: 'INTEL_ONE_SIDED' }
  const fair = signals.fairValue * SCALE
  if (Math.abs(fair - mid) <= cents(params.maxDisagreement)) return fair
  return {
    reason: 'STRAT_MODEL_DISAGREES',
    detail: () =>
      `Fair value is ${inCents(Math.round(fair / 1000) * 1000)} and the mid ${inCents(mid)}: too far apart to trust either.`,
  }
}

/** Where the bid belongs, or null where there should be none. */
function bidPrice(
  { market, book, signals, params, positions }: Context<Params>,
  outcome: Outcome,
  fair: number,
): Price | null {
  const against = (signals.move5sBp ?? 0) * (outcome === 0 ? -1 : 1)
  if (against >= params.pullMove) return null
  const net = (positions[outcome]?.cost ?? 0) - (positions[otherOutcome(outcome)]?.cost ?? 0)
  const load = net === 0 ? 0 : clamp(net / toCash(params.budget), -1, 1)
  const wanted = fair - cents(params.halfSpread) - cents(params.skew) * load
  const price = floorTo(Math.min(wanted, (book.ask(outcome) ?? SCALE) - 1), market.tick)
  return price > 0 ? price : null
}

function standAside({ book, signals, params }: Context<Params>): Advice | null {
  const lopsided = Math.abs(book.imbalance(0) ?? 0) > params.maxImbalance
  return spotIsFast(signals, params.maxMove) ?? (lopsided ? { reason: 'STRAT_BOOK_LOPSIDED' } : null)
}

function quote(context: Context<Params>, fairFirst: number): Advice {
  const { market, params, orders } = context
  const aside = standAside(context)
  const cancel: Readonly<Order>[] = []
  const intents: Intent[] = []
  let unquoted = aside
  for (const outcome of OUTCOMES) {
    const fair = outcome === 0 ? fairFirst : SCALE - fairFirst
    const price = bidPrice(context, outcome, fair)
    const standing = orders.find((order) => order.outcome === outcome && order.side === 'buy')
    if (standing && (price === null || Math.abs(standing.price - price) >= cents(params.requote))) cancel.push(standing)
    // A bid that meets our own on the other outcome waits until that one has moved.
    if (
      standing ||
      aside ||
      price === null ||
      orders.some((order) => order.side === 'sell' || order.price + price >= SCALE)
    )
      continue

    // Equal sizes on both outcomes, so that fills pair up.
    const bet = { confidence: 1, chance: fair / SCALE, cost: price, legCost: Math.max(fair, SCALE - fair) }
    const wanted = sizeBet(params, context.equity, bet)
    const shares = least(wanted, context.affordable(outcome, price))
    if (shares === 0 || shares < market.minShares) {
      unquoted = shares < wanted ? { reason: 'RISK_BUDGET' } : tooSmall(wanted, market.minShares)
      continue
    }
    intents.push(
      restingBid(market, timeAt(market, params.quoteUntil), {
        outcome,
        price,
        shares,
        confidence: 1,
        reason: 'STRAT_MAKER_QUOTE',
      }),
    )
  }
  if (orders.length + intents.length === 0) return unquoted ?? { reason: 'STRAT_PRICE_OUT_OF_BAND' }
  return { reason: 'STRAT_QUOTING', intents, cancel }
}

export const maker: Strategy<Params> = {
  id: 'maker',
  name: 'Maker',
  description:
    'Rests bids below fair value on both outcomes, pays no fee, and merges each complete pair into a dollar.',
  needs: ['spot', 'strike'],
  budgetRule: 'net',
  params,
  presets: [
    {
      id: 'standard',
      name: 'Standard',
      description: 'Leans a little against what it holds.',
      params: { skew: 2, requote: 2 },
    },
    {
      id: 'fixed-spread',
      name: 'Fixed spread',
      description: 'Bids the same distance below fair value, whatever it holds.',
      params: { skew: 0, requote: 2 },
    },
    {
      id: 'inventory-aware',
      name: 'Inventory-aware',
      description: 'Leans hard against what it holds, and moves its bids sooner, to complete pairs.',
      params: { skew: 6, requote: 1 },
    },
  ],
  exitPlan: (position, _market, params) => ({ target: null, stop: fromEntry(position, -params.stop), closeAt: null }),
  decide(context) {
    const fair = centre(context)
    const advice =
      typeof fair === 'number'
        ? quote(context, fair)
        : { reason: fair.reason, detail: fair.detail, cancel: context.orders.filter((order) => order.side === 'buy') }
    return context.positions[0] && context.positions[1] ? joined(advice, { merge: true }) : advice
  },
}
