import { clockTime, day } from '@/components/format/time'
import { DAY_MS, MINUTE_MS } from '@/lib/core/time'

const TIME_STEPS = [0.25, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440].map((minutes) => minutes * MINUTE_MS)
const LETTER_WIDTH = 6.4
const LABEL_GAP = 12

export interface Scale {
  domain: [number, number]
  ticks: number[]
}

export interface Axis extends Scale {
  format: (value: number) => string
}

interface Label {
  tick: number
  text: string
  /** Its middle. */
  at: number
}

function multiples(step: number, from: number, to: number): number[] {
  const first = Math.ceil(from / step)
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step)
}

/** An axis whose ticks fall on round local times. */
export function timeAxis(from: number, to: number): Axis {
  const least = (to - from) / 6
  const step = TIME_STEPS.find((candidate) => candidate >= least) ?? Math.ceil(least / DAY_MS) * DAY_MS
  const zone = new Date(to).getTimezoneOffset() * MINUTE_MS
  return {
    domain: [from, to],
    ticks: multiples(step, from - zone, to - zone).map((t) => t + zone),
    format: (t) => (step >= DAY_MS ? day(t) : clockTime(t).slice(0, step < MINUTE_MS ? 8 : 5)),
  }
}

/** Holds all the values between round ticks, at least `leastStep` apart. */
export function valueScale(values: readonly number[], leastStep: number): Scale {
  const [low, high] = [Math.min(...values), Math.max(...values)]
  const least = Math.max((high - low) / 5, leastStep)
  const magnitude = 10 ** Math.floor(Math.log10(least))
  const step = magnitude * ([1, 2, 5].find((factor) => factor * magnitude >= least) ?? 10)
  const first = Math.floor(low / step)
  const last = Math.max(Math.ceil(high / step), first + 1)
  return { domain: [first * step, last * step], ticks: multiples(1, first, last).map((count) => count * step) }
}

/** The ticks whose labels fit side by side from 0 to `width`. A label at an edge is moved in. */
export function fittingLabels({ ticks, format }: Axis, place: (value: number) => number, width: number): Label[] {
  const labels: Label[] = []
  let free = 0
  for (const tick of ticks) {
    const text = format(tick)
    const half = (text.length * LETTER_WIDTH) / 2
    const at = Math.min(Math.max(place(tick), half), width - half)
    if (at - half < free) continue
    labels.push({ tick, text, at })
    free = at + half + LABEL_GAP
  }
  return labels
}

/** Turns a value into a pixel. */
export function linear([low, high]: Scale['domain'], from: number, to: number): (value: number) => number {
  return (value) => from + (high === low ? 0 : (value - low) / (high - low)) * (to - from)
}
