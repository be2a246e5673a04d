import { clamp, totalOf } from '@/lib/core/numbers'
import type { Env } from '@/lib/core/settings'
import { shortened } from '@/lib/core/words'

/** The weight of three fresh and wholly relevant items. */
const FULL_WEIGHT = 3
const MOST_SHOWN = 12

/** One run of the signal. */
export interface Run {
  readonly env: Env
  readonly now: number
  readonly signal: AbortSignal
}

/** What one part of the signal found. */
export interface Finding<Shown> {
  /** From −100 to 100. */
  readonly score: number
  /** How much it had to go on, from 0 to 1. */
  readonly evidence: number
  readonly summary: string
  readonly shown: Shown[]
}

export const withinOne = (value: number): number => clamp(value, -1, 1)

export const rounded = (value: number, digits: number): number => Number(value.toFixed(digits)) || 0

/** Outside text on one line, and no longer than `most`. */
export function clip(text: string, most: number): string {
  return shortened(text.replace(/[\s\p{Cc}]+/gu, ' ').trim(), most)
}

/**
 * The weighted mean of leans from −1 to 1. With under full weight the rest counts as neutral, so that one headline,
 * however it is worded, cannot carry its part.
 */
export function weigh<Shown>(
  items: readonly { readonly weight: number; readonly lean: number; readonly shown: Shown }[],
): Omit<Finding<Shown & { points: number }>, 'summary'> {
  const weight = totalOf(items, (item) => item.weight)
  const pointsOf = (item: (typeof items)[number]): number =>
    (100 * item.weight * item.lean) / Math.max(weight, FULL_WEIGHT)
  return {
    score: totalOf(items, pointsOf),
    evidence: Math.min(1, weight / FULL_WEIGHT),
    shown: items
      .filter((item) => item.weight > 0)
      .sort((a, b) => Math.abs(pointsOf(b)) - Math.abs(pointsOf(a)))
      .slice(0, MOST_SHOWN)
      .map((item) => ({ ...item.shown, points: pointsOf(item) })),
  }
}

/** `3 lean up and 1 down`. */
export function tally(leans: readonly number[]): string {
  const up = leans.filter((lean) => lean > 0).length
  return `${up} ${up === 1 ? 'leans' : 'lean'} up and ${leans.filter((lean) => lean < 0).length} down`
}
