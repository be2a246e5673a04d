import type { ReactNode } from 'react'
import { clockTime, day, dayAndTime } from '@/components/format/time'
import { DAY_MS, MINUTE_MS } from '@/lib/core/time'

export const AXIS = { axisLine: false, tickLine: false, tick: { fill: 'var(--color-faint)', fontSize: 11 } } as const
export const LINE = { dot: false, activeDot: false, isAnimationActive: false } as const
export const TOOLTIP = {
  isAnimationActive: false,
  cursor: { stroke: 'var(--color-edge)' },
  wrapperStyle: { zIndex: 2 },
} as const

const TIME_STEPS = [0.25, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440].map((minutes) => minutes * MINUTE_MS)

export interface Scale {
  domain: [number, number]
  ticks: number[]
}

function multiples(step: number, from: number, to: number): number[] {
  const first = Math.ceil(from / step)
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step)
}

/** Props for an axis whose ticks fall on round local times. */
export function timeScale(
  from: number,
  to: number,
): Scale & { minTickGap: number; tickFormatter: (t: number) => string } {
  const least = (to - from) / 6
  const step = TIME_STEPS.find((candidate) => candidate >= least) ?? Math.ceil(least / DAY_MS) * DAY_MS
  const zone = new Date(to).getTimezoneOffset() * MINUTE_MS
  return {
    domain: [from, to],
    ticks: multiples(step, from - zone, to - zone).map((t) => t + zone),
    minTickGap: 16,
    tickFormatter: (t) => (step >= DAY_MS ? day(t) : clockTime(t).slice(0, step < MINUTE_MS ? 8 : 5)),
  }
}

/** Props for an axis that holds all the values between round ticks, at least `leastStep` apart. */
export function valueScale(values: readonly number[], leastStep: number): Scale {
  const [low, high] = [Math.min(...values), Math.max(...values)]
  const least = Math.max((high - low) / 5, leastStep)
  const magnitude = 10 ** Math.floor(Math.log10(least))
  const step = magnitude * ([1, 2, 5].find((factor) => factor * magnitude >= least) ?? 10)
  const first = Math.floor(low / step)
  const last = Math.max(Math.ceil(high / step), first + 1)
  return { domain: [first * step, last * step], ticks: multiples(1, first, last).map((count) => count * step) }
}

export function ChartTip({ t, rows }: { t: number; rows: readonly [string, ReactNode][] }): ReactNode {
  return (
    <div className="min-w-40 rounded-md border border-edge bg-panel px-2.5 py-2 text-xs shadow-float">
      <p className="mb-1 text-faint">{dayAndTime(t)}</p>
      {rows.map(([label, value]) => (
        <p key={label} className="flex justify-between gap-4 leading-5">
          <span className="text-soft">{label}</span>
          <span className="font-medium">{value}</span>
        </p>
      ))}
    </div>
  )
}
