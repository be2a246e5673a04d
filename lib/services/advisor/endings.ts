import { insertProposals, moveProposal, type StoredProposal, selectUnexpired } from '@/db/queries/advisor-proposals'
import {
  amendRun,
  cancelLabRunsOf,
  pruneRuns,
  type StoredRun,
  selectAdvisorRuns,
  selectSilentRuns,
} from '@/db/queries/advisor-runs'
import { insertAlerts } from '@/db/queries/alerts'
import type { Incident, NewAlert } from '@/lib/core/alert'
import { toCash } from '@/lib/core/money'
import { DAY_MS } from '@/lib/core/time'
import { alertOf } from '@/lib/services/alerts/of-desk'
import { callEngine, readDatabase } from '@/lib/services/engine'
import type { DeskView } from '@/lib/views/tower'
import { ownerOf } from './changes'
import type { Draft } from './propose'
import { signed } from './words'

const LIFE_MS = 12 * 3_600_000
const KEPT_RUNS = 50
const UNDO_MS = 90 * DAY_MS
/** A run that has not been heard of for this long has lost its process. */
export const SILENCE_MS = 60_000

type About = Pick<Incident, 'name' | 'severity' | 'title' | 'body'> & Pick<NewAlert, 'proposal'>

function adviceAlert(run: StoredRun, desk: DeskView | undefined, at: number, { proposal, ...about }: About): NewAlert {
  return {
    ...alertOf(desk ?? { id: run.desk }, at, { ...about, kind: 'advice', link: `/advisor?run=${run.id}` }),
    proposal,
  }
}

/** It may be approved with nothing else in sight, so it holds the evidence, and none of a model's words. */
function aboutProposal({ id, title, evidence, source }: StoredProposal): About[] {
  if (!evidence) return []
  const { before, after, difference, simulated, cautions } = evidence
  const body = [
    `Backtest on ${simulated ? 'made-up markets' : 'the desk’s recording'}: ${signed(toCash(before.pnl))} as it is, ${signed(toCash(after.pnl))} with the change.`,
    difference.text,
    ...(source === 'model' ? ['A language model suggested it.'] : []),
    ...cautions,
  ]
  return [
    { name: `advice ${id}`, severity: 'info', title: `Proposal for ${title}`, body: body.join(' '), proposal: id },
  ]
}

function prune(desk: string, now: number): Promise<void> {
  return readDatabase((db) => pruneRuns(db, desk, { kept: KEPT_RUNS, now, approvedSince: now - UNDO_MS }))
}

interface Result extends Pick<StoredRun, 'notes'> {
  readonly drafts: readonly Draft[]
  readonly testedVersion: number
}

/** A run's proposals exist only once it is done, with their alerts. They replace older ones for the same strategy. */
export async function finishRun(run: StoredRun, desk: DeskView, result: Result, now: number): Promise<void> {
  const { drafts, notes, testedVersion } = result
  const owners = drafts.filter(({ status }) => status === 'open').map(({ changes }) => ownerOf(changes))
  await readDatabase((db) =>
    db.transaction(async (tx) => {
      if (!(await amendRun(tx, run.id, { status: 'done', stage: null, endedAt: now, notes }))) return
      for (const older of await selectUnexpired(tx, run.desk, now))
        if (older.status === 'open' && owners.includes(ownerOf(older.changes)))
          await moveProposal(tx, older, { status: 'replaced' })
      const common = { run: run.id, desk: run.desk, testedVersion, createdAt: now, expiresAt: now + LIFE_MS }
      const stored = await insertProposals(
        tx,
        drafts.map((draft) => ({ ...draft, ...common })),
      )
      await insertAlerts(
        tx,
        stored.flatMap(aboutProposal).map((about) => adviceAlert(run, desk, now, about)),
      )
    }),
  )
  await prune(run.desk, now)
}

/** A schedule that keeps failing in the same way tells of it once. */
export async function failRun(run: StoredRun, error: string, now: number): Promise<void> {
  const desk = (await callEngine('listDesks', null)).find(({ id }) => id === run.desk)
  await readDatabase((db) =>
    db.transaction(async (tx) => {
      if (!(await amendRun(tx, run.id, { status: 'failed', stage: null, endedAt: now, error }))) return
      await cancelLabRunsOf(tx, run.id)
      const [last] = await selectAdvisorRuns(tx, run.desk, { limit: 1, before: run.id })
      if (!run.scheduled || (last?.scheduled && last.error === error)) return
      const about = { title: 'The advisor’s scheduled run failed', body: `${error} Nothing was changed.` }
      await insertAlerts(tx, [
        adviceAlert(run, desk, now, { ...about, name: `advice-run ${run.id}`, severity: 'warning' }),
      ])
    }),
  )
  await prune(run.desk, now)
}

export const CUT_OFF = 'The tower stopped before the run was done.'

/** Ends the runs that nobody has worked on since `since`. */
export async function failSilentRuns(since: number, now: number): Promise<void> {
  for (const run of await readDatabase((db) => selectSilentRuns(db, since))) await failRun(run, CUT_OFF, now)
}
