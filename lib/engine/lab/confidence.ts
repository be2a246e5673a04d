import { type Cash, toDecimal } from '@/lib/core/money'
import { totalOf } from '@/lib/core/numbers'
import { inSignedDollars } from '@/lib/core/words'
import { Random } from '@/lib/feeds/demo/random'
import type { ConfidenceView } from '@/lib/views/lab'

const RESAMPLES = 2000
/** With fewer, resampling gives an interval that is too narrow. */
export const FEWEST_RESULTS = 20
/** Many small wins can hide a rare large loss, and the other way round. No resampling knows of it before it has happened. */
const FEWEST_CONTRARY = 3

export interface Wording {
  /** `The result` */
  readonly subject: string
  /** `Markets traded` */
  readonly counted: string
}

export const OF_MARKETS: Wording = { subject: 'The result', counted: 'Markets traded' }

const signed = (cash: number): string => inSignedDollars(cash as Cash)

/** The middle 95% of the totals of samples drawn with replacement. The same amounts always give the same interval. */
function resample(amounts: readonly number[], count: number): [low: number, high: number] {
  const random = new Random(count)
  const sorted = amounts.toSorted((a, b) => a - b)
  const totals = Float64Array.from({ length: RESAMPLES }, () => {
    let total = 0
    for (let draw = 0; draw < count; draw++) total += sorted[random.below(count)] ?? 0
    return total
  }).sort()
  const tail = RESAMPLES * 0.025
  return [totals[tail - 1] as number, totals[RESAMPLES - tail] as number]
}

function judge(
  amounts: readonly number[],
  [low, high]: [number, number],
  { subject, counted }: Wording,
): Pick<ConfidenceView, 'finding' | 'text'> {
  const total = totalOf(amounts)
  const about = `${subject}, ${signed(total)},`
  const interval = `Its 95% interval runs from ${signed(low)} to ${signed(high)}.`
  if (amounts.length < FEWEST_RESULTS) {
    const text = `${about} cannot be told from zero. ${counted}: ${amounts.length}, and it takes at least ${FEWEST_RESULTS}.`
    return { finding: 'too-few', text }
  }
  if (low <= 0 && high >= 0) return { finding: 'unclear', text: `${about} cannot be told from zero. ${interval}` }
  const [finding, others] = high < 0 ? (['loss', 'gains'] as const) : (['gain', 'losses'] as const)
  const contrary = amounts.filter((amount) => amount < 0 !== high < 0).length
  if (contrary < FEWEST_CONTRARY) {
    const text = `${about} cannot be told from zero yet. It has had too few ${others} (${contrary}) to know how large they get.`
    return { finding: 'too-few', text }
  }
  return { finding, text: `${about} is a ${finding} that luck is unlikely to explain, on this data. ${interval}` }
}

/** `results` are in millionths, one for each market. Up to `count`, the other markets had a result of nothing. */
export function confidenceIn(results: readonly number[], count: number, wording: Wording): ConfidenceView {
  const amounts = results.filter((amount) => amount !== 0)
  if (amounts.length === 0)
    return {
      total: '0',
      low: null,
      high: null,
      finding: 'too-few',
      text: `${wording.subject} is exactly zero. ${wording.counted}: 0.`,
    }
  const interval = resample(amounts, Math.max(count, results.length))
  const [low = null, high = null] = amounts.length < FEWEST_RESULTS ? [] : interval.map(toDecimal)
  return { total: toDecimal(totalOf(amounts)), low, high, ...judge(amounts, interval, wording) }
}
