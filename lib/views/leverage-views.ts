import {
  allFees,
  BPS,
  hasEnded,
  type LeveragedPosition,
  type LoanTerms,
  pnlOf,
  putIn,
  toTimes,
  totalOf,
  worthOf,
} from '@/lib/core/leverage'
import { add, mulDiv, NO_CASH, toDecimal } from '@/lib/core/money'
import { NO_CLOSE } from '@/lib/core/no-close'
import type { LeveragedView, LoanTermsView, PromotionView } from './leverage'
import { orNull } from './or-null'

export function viewLoanTerms(terms: LoanTerms): LoanTermsView {
  const { collateral, notional, shares, originationFee, venueFee, rates } = terms
  const borrowed = notional - collateral
  return {
    collateral: toDecimal(collateral),
    leverage: toTimes(terms.leverage),
    entryPrice: toDecimal(terms.entryPrice),
    worstPrice: toDecimal(terms.worstPrice),
    notional: toDecimal(notional),
    borrowed: toDecimal(borrowed),
    shares: toDecimal(shares),
    liquidationPrice: toDecimal(terms.liquidationPrice),
    health: terms.health,
    fees: { origination: toDecimal(originationFee), venue: toDecimal(venueFee) },
    laterFees: {
      timePerDay: toDecimal(mulDiv(borrowed, rates.time, BPS * 365, 'up')),
      liquidation: toDecimal(mulDiv(borrowed, rates.liquidation, BPS, 'up')),
    },
    rates: { originationBps: rates.origination, timeBps: rates.time, liquidationBps: rates.liquidation },
    margin: toDecimal(terms.margin),
    total: toDecimal(totalOf(terms)),
    // A winning share pays a dollar, and both are counted in millionths.
    bestCase: toDecimal(shares - notional - originationFee - venueFee),
  }
}

type Change = PromotionView['changes'][number]

const COMPARED: readonly (readonly [
  label: string,
  unit: Change['unit'],
  pick: (view: LoanTermsView) => string | number,
])[] = [
  ['Collateral', 'dollars', (view) => view.collateral],
  ['Position value', 'dollars', (view) => view.notional],
  ['Entry price', 'price', (view) => view.entryPrice],
  ['Shares', 'shares', (view) => view.shares],
  ['Liquidation price', 'price', (view) => view.liquidationPrice],
  ['Origination fee', 'dollars', (view) => view.fees.origination],
  ['Venue fee', 'dollars', (view) => view.fees.venue],
  ['Time fee a year', 'bps', (view) => view.rates.timeBps],
  ['Liquidation fee', 'bps', (view) => view.rates.liquidationBps],
  ['Locked margin', 'dollars', (view) => view.margin],
  ['Total cost', 'dollars', (view) => view.total],
]

export function changesBetween(approved: LoanTerms, offered: LoanTerms): Change[] {
  const [before, after] = [viewLoanTerms(approved), viewLoanTerms(offered)]
  return COMPARED.map(([label, unit, pick]) => ({
    label,
    unit,
    before: String(pick(before)),
    after: String(pick(after)),
  })).filter((change) => change.before !== change.after)
}

/** What only the running desk knows. */
type Now = Pick<LeveragedView, 'stale' | 'canClose' | 'canCancel'> & { readonly trouble: string | null }

export function viewLeveraged(
  position: LeveragedPosition,
  now: Now = { stale: !hasEnded(position), canClose: false, canCancel: false, trouble: null },
): LeveragedView {
  const { terms, totals, entry, standing, exit, warnBelow, ref } = position
  const fees = { ...totals.fees, time: add(totals.fees.time, standing?.timeFeeOwed ?? NO_CASH) }
  const pnl = pnlOf(position)
  const isToCome = !entry && !hasEnded(position)
  return {
    id: String(position.id),
    provider: position.provider,
    actsBy: ref ? 'wallet' : 'server',
    signer: ref?.borrower.signer ?? null,
    key: ref?.key ?? null,
    strategy: position.strategy,
    market: position.market,
    question: position.question,
    outcome: position.outcomeName,
    status: position.status,
    note: now.trouble ?? position.note,
    stale: now.stale,
    createdAt: position.createdAt,
    openedAt: entry?.t ?? null,
    closedAt: exit?.t ?? null,
    marketClosesAt: position.closesAt === NO_CLOSE ? null : position.closesAt,
    collateral: toDecimal(terms.collateral),
    total: toDecimal(putIn(totals) || (isToCome ? totalOf(terms) : 0)),
    startLeverage: toTimes(terms.leverage),
    leverage: orNull(standing?.leverage, toTimes),
    shares: toDecimal(standing?.shares ?? entry?.shares ?? terms.shares),
    borrowed: orNull(standing?.borrowed),
    entryPrice: toDecimal(entry?.price ?? terms.entryPrice),
    mark: orNull(standing?.mark),
    liquidationPrice: orNull(standing ? standing.liquidationPrice : isToCome ? terms.liquidationPrice : null),
    exitPrice: orNull(exit?.price),
    health: standing?.health ?? null,
    marginBuffer: orNull(standing?.marginBuffer),
    equity: toDecimal(worthOf(position)),
    proceeds: toDecimal(totals.paidOut),
    pnl: toDecimal(pnl),
    returnPercent: Math.round((pnl / terms.collateral) * 10_000) / 100,
    fees: {
      origination: toDecimal(fees.origination),
      venue: toDecimal(fees.venue),
      time: toDecimal(fees.time),
      liquidation: toDecimal(fees.liquidation),
      total: toDecimal(allFees(fees)),
    },
    reductions: position.reductions.map(({ t, kind, shares, leverageAfter }) => ({
      t,
      kind,
      shares: orNull(shares),
      leverageAfter: orNull(leverageAfter, toTimes),
    })),
    warnBelow,
    closeBelow: position.closeBelow,
    warning: standing !== null && warnBelow !== null && standing.health < warnBelow,
    canClose: now.canClose,
    canCancel: now.canCancel,
    slice: standing?.slice ? { least: toDecimal(standing.slice.least), most: toDecimal(standing.slice.most) } : null,
  }
}
