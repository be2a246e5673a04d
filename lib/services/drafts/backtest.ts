import type { DraftVersion } from '@/db/queries/drafts'
import { TowerError } from '@/lib/core/errors'
import { toCash } from '@/lib/core/money'
import { clipName } from '@/lib/engine/lab/names'
import type { StrategySource } from '@/lib/engine/own/source'
import { getConfig } from '@/lib/services/config'
import { getDesk } from '@/lib/services/desks'
import type { Caller } from '@/lib/services/engine'
import { type Conditions, recordedConditions, startRun } from '@/lib/services/lab/start-run'
import { chooseTape } from '@/lib/services/tapes/library'
import type { LabSettingsView } from '@/lib/views/lab'

export const USUAL_HOURS = 3

interface Backtest extends Caller {
  readonly hours: number
  /** An earlier run, whose data is used again if it is this desk's and still there, so that the two can be compared. */
  readonly like?: LabSettingsView
}

async function conditionsOf({ desk: id, hours, like }: Backtest): Promise<Conditions> {
  const desk = await getDesk(id)
  if (desk.data === 'tape') {
    const message = 'A desk that replays a tape has no recording. Choose a desk that records, and backtest it there.'
    throw new TowerError('conflict', 'NOT_RECORDED', message)
  }
  const [tape] = like?.tapes ?? []
  const kept = tape && (await chooseTape(tape).catch(() => null))
  if (!like || kept?.desk !== id || kept.from !== tape?.from) return recordedConditions(desk, hours)
  return { tapes: [tape], cash: toCash(like.cash), latencyMs: like.latencyMs }
}

/** The draft alone, at its defaults, under the desk's risk limits. Gives the lab run's id. */
export async function startBacktest(version: DraftVersion, source: StrategySource, test: Backtest): Promise<number> {
  const run = await startRun(test.actor, {
    ...(await conditionsOf(test)),
    name: clipName(`${source.manifest.name} (draft ${version.draft}, version ${version.version})`),
    strategies: { [source.id]: {} },
    risk: (await getConfig(test.desk)).risk,
    unsaved: source,
    isFrugal: true,
  })
  return Number(run.id)
}
