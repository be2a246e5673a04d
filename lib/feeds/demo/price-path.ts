import { DAY_MS, MINUTE_MS } from '@/lib/core/time'
import { Random, wander } from './random'

const SECOND = 1000
const BASIS_POINT = 1e-4

// Fitted to 13 recorded hours of Binance and Chainlink. docs/venues/data.md sets the two side by side.
const TYPICAL_PRICE = 66_000
const MEAN_SHOCK_GAP_MS = 8000
const MEDIAN_SHOCK = 0.9 * BASIS_POINT
const SHOCK_SPREAD = 0.68
const MEAN_STEP_GAP_MS = 1100
const VOLATILITY_PER_ROOT_SECOND = 0.52 * BASIS_POINT
const GAP_DOLLARS = 40
/** On recordings the market forecasts better than spot alone does. Here, that is news which reaches it first. */
const FORESEEN_SHARE = 0.35
const LONGEST_FORESIGHT_MS = 40 * SECOND

const STREAM = { shocks: 1, activity: 2, days: 3, months: 4, gap: 5, funding: 6, stray: 7 }
const DAYS_KEPT = 4

/** A move of spot that is still to come. */
export interface ComingMove {
  readonly t: number
  readonly dollars: number
}

interface Step {
  readonly t: number
  /** Of the logarithm of the price. */
  readonly move: number
  readonly knownAt: number
}

interface Day {
  /** Ascending; the first is the day's start. */
  readonly times: number[]
  readonly prices: number[]
  /** When the market learns of each price's move. */
  readonly knownAt: number[]
}

/**
 * The simulated coin, as a function of the seed and the time alone, so that a restart at any later time carries on
 * the same path. Spot stands still between shocks, and a shock plays out in a few steps.
 */
export class PricePath {
  private readonly days = new Map<number, Day>()

  constructor(private readonly seed: number) {}

  spot(t: number): number {
    const { times, prices } = this.day(Math.floor(t / DAY_MS))
    return prices[indexAt(times, t)] as number
  }

  /** The moves after `t` that the market already knows of. */
  foreseen(t: number): ComingMove[] {
    const { times, prices, knownAt } = this.day(Math.floor(t / DAY_MS))
    const moves: ComingMove[] = []
    for (let index = indexAt(times, t) + 1; (times[index] ?? Infinity) <= t + LONGEST_FORESIGHT_MS; index++) {
      if ((knownAt[index] as number) > t) continue
      moves.push({ t: times[index] as number, dollars: (prices[index] as number) - (prices[index - 1] as number) })
    }
    return moves
  }

  /** How far spot runs above the reference, in dollars. */
  gap(t: number): number {
    return GAP_DOLLARS + 5 * wander(this.seed, STREAM.gap, t / (30 * MINUTE_MS))
  }

  /** A standard normal curve of its own, by which a second index strays from the reference. */
  stray(t: number): number {
    return wander(this.seed, STREAM.stray, t / MINUTE_MS)
  }

  /** Of the logarithm of the price, over one second. */
  volatility(t: number): number {
    return VOLATILITY_PER_ROOT_SECOND * Math.sqrt(this.activity(t))
  }

  funding(t: number): number {
    return Math.round(3000 + 8000 * wander(this.seed, STREAM.funding, t / (10 * MINUTE_MS))) / 1e8
  }

  /** Calm and busy spells: a factor on the rate of shocks, 1 on average. */
  private activity(t: number): number {
    return Math.exp(0.5 * wander(this.seed, STREAM.activity, t / (10 * MINUTE_MS)) - 0.094)
  }

  private day(index: number): Day {
    let day = this.days.get(index)
    if (!day) {
      if (this.days.size >= DAYS_KEPT) this.days.clear()
      day = this.buildDay(index)
      this.days.set(index, day)
    }
    return day
  }

  private buildDay(index: number): Day {
    const steps = this.drawSteps(index)
    let level = this.levelAtStartOf(index)
    // Bending a whole day onto the next one's start adds a drift far too small to trade on.
    const bend =
      (this.levelAtStartOf(index + 1) - level - steps.reduce((sum, step) => sum + step.move, 0)) / steps.length
    const day: Day = {
      times: [index * DAY_MS],
      prices: [toCents(TYPICAL_PRICE * Math.exp(level))],
      knownAt: [index * DAY_MS],
    }
    for (const step of steps) {
      level += step.move + bend
      day.times.push(step.t)
      day.knownAt.push(step.knownAt)
      day.prices.push(toCents(TYPICAL_PRICE * Math.exp(level)))
    }
    return day
  }

  private drawSteps(index: number): Step[] {
    const random = new Random(this.seed, STREAM.shocks, index)
    const end = (index + 1) * DAY_MS
    const steps: Step[] = []
    for (let t = index * DAY_MS + 1; t < end; t += random.exponential(MEAN_SHOCK_GAP_MS / this.activity(t))) {
      const shock = random.logNormal(MEDIAN_SHOCK, SHOCK_SPREAD) * (random.chance(0.5) ? 1 : -1)
      const parts = 1 + random.below(3)
      const foresight = random.chance(FORESEEN_SHARE) ? random.uniform() * LONGEST_FORESIGHT_MS : 0
      for (let part = 0, at = t; part < parts && at < end; part++, at += random.exponential(MEAN_STEP_GAP_MS)) {
        steps.push({ t: Math.floor(at), move: shock / parts, knownAt: Math.floor(at - foresight) })
      }
    }
    return steps.sort((a, b) => a.t - b.t)
  }

  private levelAtStartOf(day: number): number {
    return 0.008 * wander(this.seed, STREAM.days, day) + 0.05 * wander(this.seed, STREAM.months, day / 30)
  }
}

/** Of the last time at or before `t`. */
function indexAt(times: readonly number[], t: number): number {
  let low = 0
  let high = times.length
  while (high - low > 1) {
    const middle = (low + high) >> 1
    if ((times[middle] as number) <= t) low = middle
    else high = middle
  }
  return low
}

export function toCents(dollars: number): number {
  return Math.round(dollars * 100) / 100
}
