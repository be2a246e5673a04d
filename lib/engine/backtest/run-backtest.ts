import type { DeskConfig } from '@/lib/core/config'
import type { DeskEvent, RecordedStep } from '@/lib/core/events'
import { type Cash, subtract, sum, toDecimal } from '@/lib/core/money'
import { INTEREST } from '@/lib/core/order'
import type { Change } from '@/lib/engine/changes'
import { Desk } from '@/lib/engine/desk'
import type { InterestRates } from '@/lib/engine/interest'
import { Sandboxes } from '@/lib/engine/own/open-strategies'
import { deskAtStart, repeatStep } from '@/lib/engine/recording/replay'
import { mergeTapes } from '@/lib/feeds/tape/merge-tapes'
import { Chain, openTapes } from '@/lib/feeds/tape/open-tapes'
import type { Playable } from '@/lib/feeds/tape/read-tape'
import type { Strategy } from '@/lib/strategies/contract'
import type { TradeView } from '@/lib/views/records'
import { type BacktestFill, Records } from './records'
import { type WantedPair, WantedPairs } from './wanted-pairs'
import { backtestWarnings } from './warnings'

const AS_RECORDED =
  'This repeats the desk that made the recording, with its settings, cash and commands. Give any flag but --json to try others on its markets.'
const NOT_AS_RECORDED =
  'The recording does not hold its desk from the start, so the default strategies ran on its markets.'

export interface BacktestOptions {
  /** Files, or folders of them. */
  readonly tapes: readonly string[]
  readonly config: DeskConfig
  readonly cash: Cash
  readonly latencyMs: number
  /** In place of each market's own, in millionths. */
  readonly feeRate?: number
  readonly interest?: InterestRates
  /** Taken as verified, beside any that the tapes hold. */
  readonly pairs?: readonly WantedPair[]
  /** Default: the built-in ones. */
  readonly strategies?: readonly Strategy[]
  /** A desk's whole recording is then replayed with that desk's settings, and the ones above are not used. */
  readonly asRecorded?: boolean
  /** Hears how much has been read, from 0 to 1. */
  readonly onProgress?: (progress: number) => void
  readonly onChanges?: (changes: readonly Change[]) => void
}

/** What `backtest --json` prints. Amounts are decimal strings. */
interface BacktestReport {
  readonly events: number
  readonly cashStart: string
  readonly cashEnd: string
  readonly equityEnd: string
  readonly pnl: string
  readonly fees: string
  /** With a rate of interest only. It is part of the cash and the P&L. */
  readonly interest?: string
  /** Where the tapes have several venues. */
  readonly cashByVenue?: Readonly<Record<string, string>>
  readonly fills: readonly BacktestFill[]
  readonly trades: readonly TradeView[]
  readonly rejections: Readonly<Record<string, number>>
  readonly warnings: readonly string[]
}

interface StrategyResult {
  readonly fees: Cash
  readonly pnl: Cash
}

export interface Backtest {
  readonly report: BacktestReport
  /** As the last event left it. */
  readonly desk: Desk
  /** By strategy, over the tape alone: a recorded desk may have had a past. */
  readonly results: ReadonlyMap<string, StrategyResult>
}

export function withFeeRate(event: DeskEvent, rate: number | undefined): DeskEvent {
  if (event.type !== 'market' || rate === undefined) return event
  return { ...event, market: { ...event.market, fee: { ...event.market.fee, rate } } }
}

export function progressOf(tapes: readonly Playable[]): number {
  return tapes.reduce((total, tape) => total + tape.progress, 0) / tapes.length
}

function standingOf({ ledger }: Desk): { cash: Cash; results: Map<string, StrategyResult> } {
  const results = ledger.accounts.map(
    ({ strategy, fees }) => [strategy, { fees, pnl: ledger.pnlOf(strategy) }] as const,
  )
  return { cash: ledger.cash, results: new Map(results) }
}

async function replay(tapes: readonly Playable[], options: BacktestOptions, sandboxes: Sandboxes): Promise<Backtest> {
  const { config, cash, latencyMs, strategies, feeRate, interest } = options
  const recording = options.asRecorded && tapes.length === 1 && tapes[0] instanceof Chain ? tapes[0] : null
  const repeats = recording?.isRepeatable === true
  const records = new Records()
  const wanted = new WantedPairs(options.pairs ?? [])
  let desk = new Desk({ config, cashStart: cash, latencyMs, strategies, interest })
  let opening = repeats ? null : standingOf(desk)

  function collect(): void {
    const changes = desk.takeChanges()
    records.take(changes)
    options.onChanges?.(changes)
  }
  function repeat(recorded: RecordedStep): void {
    if (recorded.step !== 'start') {
      repeatStep(desk, recorded)
      return
    }
    collect()
    desk = deskAtStart(recorded, { strategies, sandboxes })
    for (const market of desk.markets) records.markets.set(market.id, market)
    opening ??= standingOf(desk)
  }
  if (recording && repeats) recording.skipsRecaps = true
  for await (const events of mergeTapes(tapes, { forDesks: true })) {
    for (const event of events) {
      if (repeats && event.type === 'desk') repeat(event)
      else desk.apply(withFeeRate(event, feeRate))
      if (event.type === 'market') wanted.verify(desk)
    }
    collect()
    options.onProgress?.(progressOf(tapes))
  }
  desk.finish('EXEC_TAPE_ENDED')
  collect()

  const { cash: cashStart, results: before } = opening ?? standingOf(desk)
  const { results } = standingOf(desk)
  for (const [id, { fees, pnl }] of before) {
    const after = results.get(id) ?? { fees, pnl }
    results.set(id, { fees: subtract(after.fees, fees), pnl: subtract(after.pnl, pnl) })
  }
  const hasMakerFills = records.fills.some(({ liquidity }) => liquidity === 'maker')
  const purses = Object.entries(desk.ledger.purses.split).map(([venue, left]) => [venue, toDecimal(left)] as const)
  const report = {
    events: tapes.reduce((total, tape) => total + tape.lines, 0),
    cashStart: toDecimal(cashStart),
    cashEnd: toDecimal(desk.ledger.cash),
    equityEnd: toDecimal(desk.ledger.equity),
    pnl: toDecimal(sum(results.values(), ({ pnl }) => pnl)),
    fees: toDecimal(sum(results.values(), ({ fees }) => fees)),
    ...(interest && { interest: toDecimal(desk.ledger.pnlOf(INTEREST)) }),
    ...(purses.length > 1 && { cashByVenue: Object.fromEntries(purses) }),
    fills: records.fills,
    trades: records.trades,
    rejections: Object.fromEntries([...desk.journal.rejections].sort(([a], [b]) => (a < b ? -1 : 1))),
    warnings: [
      ...(repeats ? [AS_RECORDED] : recording?.header.recording?.desk ? [NOT_AS_RECORDED] : []),
      ...wanted.warnings,
      ...backtestWarnings(desk, tapes, hasMakerFills),
    ],
  }
  return { report, desk, results }
}

/** Runs tapes, merged by time, through the same desk that trades. The same input gives the same report. */
export async function runBacktest(options: BacktestOptions): Promise<Backtest> {
  const tapes = await openTapes(options.tapes)
  const sandboxes = new Sandboxes()
  try {
    return await replay(tapes, options, sandboxes)
  } finally {
    for (const tape of tapes) tape.close()
    await sandboxes.close()
  }
}
