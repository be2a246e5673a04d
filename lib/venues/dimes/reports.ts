import {
  BPS,
  emptyReport,
  hasEnded,
  type LeveragedPosition,
  type LeverageStatus,
  type LoanReport,
  type LoanTerms,
  type LoanTotals,
  NO_FEES,
  putIn,
  type Reduction,
  type Standing,
} from '@/lib/core/leverage'
import {
  add,
  averagePrice,
  type Cash,
  greatest,
  least,
  mulDiv,
  NO_CASH,
  NO_SHARES,
  ONE_DOLLAR,
  sum,
} from '@/lib/core/money'
import { clamp } from '@/lib/core/numbers'
import {
  type DimesPosition,
  type EndedPosition,
  type LivePosition,
  PIP,
  type RefundedPosition,
  type Slice,
} from './wire'

const CENT = 10_000

const REVERTS = new Map([
  ['exchange_unavailable', 'Dimes could not reach Polymarket.'],
  ['slippage_exceeded', 'The price moved past the worst price before Dimes could buy.'],
])
const HOLD_UPS = new Map([
  ['awaiting_resolution', 'The market has closed, and its result is not on chain yet.'],
  ['voided', 'The market was voided, so each share pays 50¢.'],
  ['unresolved_upstream', 'Polymarket has dropped the market without a result. It may never resolve.'],
])

type Bought = LivePosition | EndedPosition

/** Dimes reports in pips. The quote has the same amount exactly, unless a part of it was refunded. */
function exactly(quoted: Cash, reported: Cash): Cash {
  return Math.abs(quoted - reported) < PIP ? quoted : reported
}

/** What left the wallet, less what a short fill gave back. */
function openingTotals(terms: LoanTerms, entry?: Bought['entry']): LoanTotals {
  const collateral = add(exactly(terms.collateral, entry?.collateral_usd_pips ?? terms.collateral), terms.margin)
  const origination = exactly(terms.originationFee, entry?.origination_fee_usd_pips ?? terms.originationFee)
  return {
    collateral,
    openingFees: add(origination, terms.venueFee),
    stake: collateral,
    paidOut: NO_CASH,
    fees: { ...NO_FEES, origination, venue: terms.venueFee },
  }
}

/** While it is open. Locked margin is taken to come back only at the end. */
function runningTotals(terms: LoanTerms, { entry }: Bought, slices: readonly Slice[], venueFees: Cash): LoanTotals {
  const totals = openingTotals(terms, entry)
  const stake = slices.reduce(
    (left, { sold_token_units: sold, remaining_position_token_units: kept }) => mulDiv(left, kept, sold + kept, 'down'),
    totals.collateral - terms.margin,
  )
  return {
    ...totals,
    stake: add(stake as Cash, terms.margin),
    paidOut: sum(slices, (slice) => slice.user_payout_usd_pips),
    fees: { ...totals.fees, venue: greatest(terms.venueFee, venueFees) },
  }
}

function entryOf({ entry }: Bought, ours: LeveragedPosition): LoanReport['entry'] {
  const { effective_entry_price_usd_pips: price, position_token_units: shares } = entry
  return price && shares ? { t: entry.opened_at ?? ours.createdAt, price, shares } : null
}

function reductionsOf({ unwinds }: Bought, slices: readonly Slice[]): Reduction[] {
  const stepDowns = (unwinds?.data ?? []).flatMap(({ executed_at: t, after_leverage_bps }): Reduction[] =>
    t ? [{ t, kind: 'step-down', shares: null, leverageAfter: after_leverage_bps }] : [],
  )
  const closes = slices.map(
    (slice): Reduction => ({
      t: slice.executed_at,
      kind: 'partial-close',
      shares: slice.sold_token_units,
      leverageAfter: slice.new_leverage_bps ?? null,
    }),
  )
  return [...stepDowns, ...closes].sort((a, b) => a.t - b.t)
}

function standingOf({ current, risk, fees }: LivePosition, margin: Cash): Standing {
  const { min_partial_close_token_units: smallest, max_partial_close_token_units: largest } = current
  const lent = Math.max(0, current.book_leverage_bps - BPS)
  const timeFeeOwed = add(fees.accrued_lifetime_fee_usd_pips, fees.pending_lifetime_fee_usd_pips)
  return {
    shares: current.position_token_units,
    borrowed: mulDiv(Math.max(0, current.collateral_usd_pips), lent, BPS, 'up') as Cash,
    mark: current.mark_price_usd_pips,
    liquidationPrice: (lent > 0 && risk.current_liquidation_price_usd_pips) || null,
    health: clamp(risk.health_bps / 100, 0, 100),
    marginBuffer: greatest(risk.margin_buffer_usd_pips, NO_CASH),
    equity: Math.max(0, current.position_value_usd_pips + margin - timeFeeOwed) as Cash,
    leverage: current.market_leverage_bps ?? null,
    timeFeeOwed,
    slice: smallest && largest && smallest <= largest ? { least: smallest, most: largest } : null,
  }
}

function liveStatus({ status, pending_operation: operation }: LivePosition): LeverageStatus {
  if (operation?.type === 'liquidate') return 'liquidating'
  if (status !== 'open') return status
  if (operation?.type === 'close' || operation?.type === 'partial_close') return 'closing'
  return operation?.type === 'unwind' ? 'unwinding' : operation?.type === 'settle' ? 'settling' : 'open'
}

function liveNote({ pending_operation: operation, timing }: LivePosition): string | null {
  if (operation?.phase === 'awaiting_settlement')
    return 'The market resolved before the shares were sold, so they are redeemed when it settles.'
  if (operation?.type === 'partial_close') return 'Dimes is selling a part of it.'
  return HOLD_UPS.get(timing.settlement_state ?? '') ?? null
}

function liveReport(theirs: LivePosition, ours: LeveragedPosition, all: readonly Slice[]): LoanReport {
  const entry = entryOf(theirs, ours)
  if (!entry) return { ...pendingReport(ours), status: 'finalising', note: 'Dimes has not recorded the fill yet.' }
  // A slice that was paid after the position was read is still a part of its value.
  const slices = all.filter((slice) => slice.remaining_position_token_units >= theirs.current.position_token_units)
  return {
    status: liveStatus(theirs),
    note: liveNote(theirs),
    entry,
    standing: standingOf(theirs, ours.terms.margin),
    totals: runningTotals(ours.terms, theirs, slices, theirs.fees.accrued_venue_fee_usd_pips),
    reductions: reductionsOf(theirs, slices),
    exit: null,
  }
}

/**
 * Dimes does not say whether its proceeds include earlier payouts, or the margin. Its net result tells which sum is
 * meant, and the sum is preferred since it cannot round above what was paid. Where none fits, the net result stands.
 */
function allPaidOut({ result }: EndedPosition, totals: LoanTotals, margin: Cash): Cash {
  const { proceeds_usd_pips: proceeds } = result
  const byResult = putIn(totals) + result.net_realized_pnl_usd_pips
  const fitting = [0, totals.paidOut, margin, totals.paidOut + margin]
    .map((more) => proceeds + more)
    .find((paid) => Math.abs(paid - byResult) < CENT)
  return Math.max(fitting ?? byResult, proceeds, totals.paidOut) as Cash
}

function endedReport(theirs: EndedPosition, ours: LeveragedPosition, slices: readonly Slice[]): LoanReport {
  const { status, fees, result } = theirs
  const { terms } = ours
  const totals = runningTotals(terms, theirs, slices, fees.total_venue_fee_usd_pips)
  const paidOut = allPaidOut(theirs, totals, terms.margin)
  const entry = entryOf(theirs, ours) ??
    ours.entry ?? { t: ours.createdAt, price: terms.entryPrice, shares: terms.shares }
  const reductions = reductionsOf(theirs, slices)
  const sales = result.exit_notional_usd_pips ?? null
  const price = sales === null ? null : least(averagePrice(sales, entry.shares), ONE_DOLLAR)
  if (result.is_final) {
    const paid = { time: fees.total_lifetime_fee_usd_pips, liquidation: result.collected_liquidation_fee_usd_pips }
    const final = { ...totals, stake: NO_CASH, paidOut, fees: { ...totals.fees, ...paid } }
    return {
      status,
      note: null,
      entry,
      standing: null,
      totals: final,
      reductions,
      exit: { t: result.closed_at, price },
    }
  }
  // It is worth what Dimes expects to pay, and that is not cash yet.
  const standing: Standing = {
    shares: NO_SHARES,
    borrowed: NO_CASH,
    mark: price ?? ours.standing?.mark ?? entry.price,
    liquidationPrice: null,
    health: status === 'liquidated' ? 0 : (ours.standing?.health ?? 100),
    marginBuffer: NO_CASH,
    equity: (paidOut - totals.paidOut) as Cash,
    leverage: null,
    timeFeeOwed: NO_CASH,
    slice: null,
  }
  const note = `It was ${status}. Dimes has not paid out yet.`
  return { status: 'finalising', note, entry, standing, totals, reductions, exit: null }
}

function refundReport({ close_reason, revert_reason, result }: RefundedPosition, ours: LeveragedPosition): LoanReport {
  if (result.is_final === false) return { ...pendingReport(ours), status: 'finalising', note: 'Dimes is refunding it.' }
  const why = close_reason === 'cancelled' ? 'It was cancelled before it opened.' : REVERTS.get(revert_reason ?? '')
  return emptyReport(close_reason, `${why ?? 'Dimes could not buy the shares.'} All was refunded.`, result.closed_at)
}

/** The vault has the money, and no shares are bought yet. */
export function pendingReport({ terms }: LeveragedPosition): LoanReport {
  return { ...emptyReport('pending'), totals: openingTotals(terms) }
}

export function mayHaveSlices(theirs: DimesPosition): boolean {
  if (!('entry' in theirs)) return false
  return !('current' in theirs) || theirs.current.position_token_units < (theirs.entry.position_token_units ?? 0)
}

export function reportOn(theirs: DimesPosition, ours: LeveragedPosition, slices: readonly Slice[]): LoanReport {
  if (theirs.status === 'pending') return pendingReport(ours)
  if (theirs.status === 'cancelled') return refundReport(theirs, ours)
  return 'current' in theirs ? liveReport(theirs, ours, slices) : endedReport(theirs, ours, slices)
}

function stageOf(report: LoanReport): number {
  if (hasEnded(report)) return 3
  if (!report.entry) return 0
  return report.status === 'finalising' ? 2 : 1
}

/** Dimes's answers carry no time, and one of its servers may lag another. A position's life runs one way, though. */
export function isBehind(report: LoanReport, known: LoanReport): boolean {
  return stageOf(report) < stageOf(known) || report.totals.paidOut < known.totals.paidOut
}
