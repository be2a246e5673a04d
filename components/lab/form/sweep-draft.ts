import { settingAt } from '@/components/config/setting-at'
import { decimal } from '@/components/format/numbers'
import { readNumber } from '@/lib/core/read-number'
import type { ParamView } from '@/lib/views/config'
import type { SweepPlanView } from '@/lib/views/lab'
import type { CatalogView } from '@/lib/views/tower'
import type { AxisRequest, SweepRequest } from '../run-request'

export const MOST_AXES = 6
const MOST_POINTS = 1000
const FOLDS = [2, 10] as const
const FIRST_STEPS = 5

export interface AxisDraft {
  readonly path: string
  /** A choice's values are always a list. */
  readonly by: 'range' | 'list'
  readonly from: string
  readonly to: string
  readonly steps: string
  readonly list: string
}

export interface SweepDraft {
  readonly axes: readonly AxisDraft[]
  readonly search: SweepPlanView['search']
  readonly points: string
  readonly seed: string
  readonly folds: string
}

/** A number starts over its usual range, and a choice with all of its values. */
export function newAxis(path: string, field: ParamView | undefined): AxisDraft {
  const [from, to] = field?.kind === 'number' ? field.usual : ['', '']
  const list = field?.kind === 'choice' ? field.choices.map(({ value }) => value).join(', ') : ''
  return { path, by: list ? 'list' : 'range', from: String(from), to: String(to), steps: String(FIRST_STEPS), list }
}

export function sweepDraftOf(catalog: CatalogView, plan: SweepPlanView | null): SweepDraft {
  if (!plan) return { axes: [], search: 'grid', points: '50', seed: '1', folds: '4' }
  return {
    axes: plan.axes.map(({ path, values }) => ({
      ...newAxis(path, settingAt(catalog, path).field),
      by: 'list',
      list: values.join(', '),
    })),
    search: plan.search,
    points: String(plan.points),
    seed: String(plan.seed),
    folds: String(plan.folds),
  }
}

/** Semicolons part the values if there are any, so that a comma can be a decimal one. */
export function splitList(text: string): string[] {
  const separator = [';', ','].find((mark) => text.includes(mark)) ?? /\s+/
  return text
    .split(separator)
    .map((part) => part.trim())
    .filter(Boolean)
}

export type ReadAxis = { values: (number | string)[] } | { problem: string }

function readRange({ from, to, steps }: AxisDraft, field: ParamView & { kind: 'number' }): ReadAxis {
  const first = readNumber(from, field.unit, field.range)
  const last = readNumber(to, field.unit, field.range)
  const count = readNumber(steps, 'count', [2, MOST_POINTS])
  if (typeof first === 'string') return { problem: `From ${first}.` }
  if (typeof last === 'string') return { problem: `To ${last}.` }
  if (typeof count === 'string') return { problem: `Steps ${count}.` }
  // Two digits finer than the step keep the values apart, and short enough to read.
  const step = (last - first) / (count - 1)
  const digits = field.unit === 'count' ? 0 : Math.min(6, Math.max(0, 2 - Math.floor(Math.log10(Math.abs(step)))))
  const between = Array.from({ length: count - 2 }, (_, index) => Number((first + step * (index + 1)).toFixed(digits)))
  return { values: [first, ...between, last] }
}

function readList({ list }: AxisDraft, field: ParamView): ReadAxis {
  const parts = splitList(list)
  if (field.kind !== 'number') return { values: parts }
  const values = parts.map((part) => readNumber(part, field.unit, field.range))
  const problem = values.find((value) => typeof value === 'string')
  return problem ? { problem: `A value ${problem}.` } : { values }
}

/** The values that an axis tries, each once. */
export function readAxis(axis: AxisDraft, field: ParamView | undefined): ReadAxis {
  if (!field) return { problem: 'This parameter no longer exists.' }
  const read = field.kind === 'number' && axis.by === 'range' ? readRange(axis, field) : readList(axis, field)
  if ('problem' in read) return read
  const values = [...new Set(read.values)]
  return values.length < 2 ? { problem: 'Give it two different values at least.' } : { values }
}

export interface ReadSweep {
  readonly request: SweepRequest
  /** How many backtests it makes. */
  readonly points: number
  readonly problems: string[]
}

export function readSweep(catalog: CatalogView, draft: SweepDraft): ReadSweep {
  const problems = draft.axes.length === 0 ? ['Choose a parameter to sweep.'] : []
  const axes: AxisRequest[] = []
  let grid = draft.axes.length === 0 ? 0 : 1
  for (const axis of draft.axes) {
    const { owner, label, field } = settingAt(catalog, axis.path)
    const read = readAxis(axis, field)
    if ('problem' in read) problems.push(`${owner} · ${label}: ${read.problem}`)
    else axes.push({ path: axis.path, values: read.values })
    grid *= 'problem' in read ? 0 : read.values.length
  }
  function whole(label: string, text: string, range: readonly [number, number]): number {
    const read = readNumber(text, 'count', range)
    if (typeof read === 'number') return read
    problems.push(`${label} ${read}.`)
    return 0
  }
  const request = { axes, search: draft.search, folds: whole('Folds', draft.folds, FOLDS) }
  if (draft.search === 'random') {
    const points = Math.min(grid, whole('Points', draft.points, [2, MOST_POINTS]))
    return { request: { ...request, points, seed: whole('Seed', draft.seed, [0, 2 ** 31 - 1]) }, points, problems }
  }
  if (grid > MOST_POINTS) {
    problems.push(
      `${decimal(grid)} points are more than ${decimal(MOST_POINTS)}. Take fewer values, or search at random.`,
    )
  }
  return { request, points: grid, problems }
}
