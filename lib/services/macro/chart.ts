import { totalOf } from '@/lib/core/numbers'
import { type Candles, fetchCandles } from '@/lib/feeds/live/candles'
import { Outage } from '@/lib/feeds/live/outage'
import type { Bar } from '@/lib/signals/bars'
import { indicatorOver } from '@/lib/signals/indicators'
import type { ChartView } from '@/lib/views/macro'
import { fetchDollarCandles } from './finnhub'
import { type Finding, type Run, rounded, tally, withinOne } from './part'

const CANDLES = 300
const [FAST, SLOW] = [20, 50]
const SWING_BARS = 10
/** The customary ADX from which a market is said to trend. */
const TRENDING_ADX = 25

interface Chart extends Candles, Pick<ChartView, 'name' | 'interval'> {
  /** Negative for what weighs on crypto when it rises. */
  readonly weight: number
}

export function fetchCoin({ env, now, signal }: Run, symbol: string, interval: Chart['interval']): Promise<Candles> {
  return fetchCandles(env, { symbol, interval, limit: CANDLES, signal, now })
}

/** 1 for a higher high and a higher low than in the stretch before, and −1 for the opposite. */
function structureOf(bars: readonly Bar[]): number {
  const [recent, earlier] = [bars.slice(-SWING_BARS), bars.slice(-2 * SWING_BARS, -SWING_BARS)]
  const highOf = (some: Bar[]): number => Math.max(...some.map(({ high }) => high))
  const lowOf = (some: Bar[]): number => Math.min(...some.map(({ low }) => low))
  return (Math.sign(highOf(recent) - highOf(earlier)) + Math.sign(lowOf(recent) - lowOf(earlier))) / 2
}

function study({ name, interval, source, candles }: Chart): Omit<ChartView, 'points'> {
  const [fast, slow] = [indicatorOver(candles, 'ema', FAST), indicatorOver(candles, 'ema', SLOW)]
  const [atr, rsi] = [indicatorOver(candles, 'atr'), indicatorOver(candles, 'rsi')]
  if (fast === null || slow === null || atr === null || rsi === null)
    throw new Outage(`${source} has only ${candles.length} ${interval} candles of ${name}, and ${SLOW} are needed.`)
  return {
    name,
    interval,
    source,
    close: (candles.at(-1) as Bar).close,
    trend: rounded(atr > 0 ? withinOne((fast - slow) / atr) : 0, 2),
    momentum: rounded(withinOne((rsi - 50) / 20), 2),
    structure: structureOf(candles),
    rsi: rounded(rsi, 0),
    adx: rounded(indicatorOver(candles, 'adx')?.adx || 0, 0),
  }
}

export function scoreCharts(charts: readonly Chart[]): Finding<ChartView> {
  const whole = totalOf(charts, ({ weight }) => Math.abs(weight))
  const studied = charts.map((chart) => {
    const view = study(chart)
    const share = chart.weight / whole
    return { view, share, points: (100 * share * (view.trend + view.momentum + view.structure)) / 3 }
  })
  const adx = totalOf(studied, ({ view, share }) => Math.abs(share) * view.adx)
  return {
    score: totalOf(studied, ({ points }) => points),
    evidence: totalOf(studied, ({ view, share }) => Math.abs(share) * Math.min(1, view.adx / TRENDING_ADX)),
    summary: `Of ${charts.length} charts, ${tally(studied.map(({ points }) => points))}. Their mean ADX is ${Math.round(adx)}.`,
    shown: studied.map(({ view, points }) => ({ ...view, points })),
  }
}

export async function readCharts(run: Run, hourlyBtc: Promise<Candles>): Promise<Finding<ChartView>> {
  const charts: Chart[] = [
    { name: 'BTC', interval: '1h', weight: 0.25, ...(await hourlyBtc) },
    { name: 'BTC', interval: '1d', weight: 0.25, ...(await fetchCoin(run, 'BTC', '1d')) },
    { name: 'ETH', interval: '1h', weight: 0.15, ...(await fetchCoin(run, 'ETH', '1h')) },
    { name: 'ETH', interval: '1d', weight: 0.15, ...(await fetchCoin(run, 'ETH', '1d')) },
  ]
  const candles = await fetchDollarCandles(run)
  if (candles.length >= SLOW) charts.push({ name: 'Dollar', interval: '1d', weight: -0.2, source: 'Finnhub', candles })
  return scoreCharts(charts)
}
