import { selectMarketPnls } from '@/db/queries/lab-runs'
import type { ParamValue } from '@/lib/core/config'
import { utcTime } from '@/lib/core/time'
import { confidenceIn, type Wording } from '@/lib/engine/lab/confidence'
import { readDatabase } from '@/lib/services/engine'
import type { ComparisonView, ConfidenceView, LabSettingsView, RunDetailView } from '@/lib/views/lab'
import { getRun } from './runs'

const OF_DIFFERENCES: Wording = { subject: 'The difference', counted: 'Markets in which the two differ' }

const dataOf = ({ tapes }: LabSettingsView): string =>
  JSON.stringify(tapes.map(({ id, from, to }) => [id, from, to]).sort())

function flatten({
  strategies,
  code,
  risk,
  tapes,
  feeRate,
  interest = {},
  ...rest
}: LabSettingsView): Map<string, ParamValue> {
  const values = new Map<string, ParamValue>(Object.entries(rest))
  values.set(
    'tapes',
    tapes
      .map(({ title, from, to }) => `${title} (${utcTime(from)} to ${utcTime(to)} UTC)`)
      .sort()
      .join(', '),
  )
  for (const [id, hash] of Object.entries(code)) values.set(`${id}.codeVersion`, hash)
  values.set('interest', JSON.stringify(interest))
  if (feeRate !== null) values.set('feeRate', feeRate)
  for (const [owner, params] of [...Object.entries(strategies), ['risk', risk] as const]) {
    if (owner !== 'risk') values.set(`${owner}.enabled`, true)
    for (const [key, value] of Object.entries(params)) values.set(`${owner}.${key}`, value)
  }
  return values
}

/** A strategy that only some of them run is one difference, and not one for each of its parameters. */
function differencesOf(runs: readonly RunDetailView[]): ComparisonView['differences'] {
  const all = runs.map(({ settings }) => flatten(settings))
  return [...new Set(all.flatMap((values) => [...values.keys()]))].flatMap((path) => {
    const isSwitch = path.endsWith('.enabled')
    const values = all.map((each) => each.get(path) ?? (isSwitch ? false : null))
    const counted = path === 'feeRate' ? values : values.filter((value) => value !== null)
    return new Set(counted).size > 1 ? { path, values } : []
  })
}

/** Market by market, so that what moved both alike cancels out. */
async function against(first: RunDetailView, other: RunDetailView): Promise<ConfidenceView | null> {
  if (!first.report || !other.report || dataOf(first.settings) !== dataOf(other.settings)) return null
  const differences = new Map<string, number>()
  for (const [run, sign] of [
    [first, -1],
    [other, 1],
  ] as const)
    for (const { market, pnl } of await readDatabase((db) => selectMarketPnls(db, Number(run.id))))
      differences.set(market, (differences.get(market) ?? 0) + sign * pnl)
  return confidenceIn([...differences.values()], first.report.markets.seen, OF_DIFFERENCES)
}

export async function compareRuns(ids: readonly string[]): Promise<ComparisonView> {
  const runs = await Promise.all(ids.map(getRun))
  const [first, ...others] = runs as [RunDetailView, ...RunDetailView[]]
  return {
    runs,
    differences: differencesOf(runs),
    against: [null, ...(await Promise.all(others.map((other) => against(first, other))))],
  }
}
