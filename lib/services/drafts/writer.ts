import * as stored from '@/db/queries/drafts'
import { deleteRun, findRun } from '@/db/queries/lab-runs'
import { DRAFT_LIMITS, strategyIdOf } from '@/lib/core/drafts'
import { messageOf } from '@/lib/core/errors'
import { quarantineIn } from '@/lib/engine/backtest/warnings'
import { compileStrategy } from '@/lib/engine/own/compile'
import { type CodeProblem, readProblem } from '@/lib/engine/own/source'
import type { Background } from '@/lib/services/background/background'
import { readDatabase } from '@/lib/services/engine'
import { askModel, modelName } from '@/lib/services/model/ask'
import { startBacktest, USUAL_HOURS } from './backtest'
import { answerSchema, lineageOf, MOST_TOKENS, materialOf, readInstructions, withoutFence } from './prompt'

const LOOK_MS = 1000
/** With no model, there is only what an earlier start left unfinished. */
const IDLE_MS = 60_000
const SILENCE_MS = 60_000
const INTERRUPTED = 'The tower stopped while the model was writing.'

type Change = Partial<stored.DraftVersion>

/** Code that fails goes back to the model, until its attempts are used up. */
function afterFault({ attempts }: stored.DraftVersion, problem: CodeProblem): Change {
  const faulty = { problem, source: null, run: null }
  if (attempts < DRAFT_LIMITS.attempts) return { ...faulty, state: 'queued' }
  return { ...faulty, state: 'failed', failure: `The code still fails in the sandbox after ${attempts} attempts.` }
}

async function write(version: stored.DraftVersion, root: string, signal: AbortSignal): Promise<Change> {
  const lineage = lineageOf(version, await readDatabase((db) => stored.selectVersions(db, version.draft)))
  const baseRun = lineage[1]?.run
  const before = baseRun ? await readDatabase((db) => findRun(db, baseRun)) : undefined
  const { value, model } = await askModel({
    purpose: 'draft',
    instructions: await readInstructions(root),
    data: materialOf(lineage, before?.report ?? null),
    schema: answerSchema,
    maxTokens: MOST_TOKENS,
    signal,
  })
  const written = { model, text: withoutFence(value.code), explanation: value.explanation, leftOut: value.leftOut }
  const compiled = await compileStrategy(strategyIdOf(version), 'editor', written.text)
  if ('problem' in compiled) return { ...written, ...afterFault(version, compiled.problem) }

  const { source } = compiled
  const loaded = { ...written, source, name: source.manifest.name, problem: null }
  const { desk, actor } = version
  try {
    const run = await startBacktest(version, source, { desk, actor, hours: USUAL_HOURS, like: before?.settings })
    return { ...loaded, state: 'testing', run }
  } catch (error) {
    return { ...loaded, state: 'ready', untested: messageOf(error) }
  }
}

/** Makes one attempt at the version that has waited longest, if there is one. */
export async function writeNextVersion(root: string, stopping: AbortSignal): Promise<void> {
  const version = await readDatabase((db) => stored.claimVersion(db, Date.now()))
  if (!version) return
  const store = (change: Change): Promise<boolean> => readDatabase((db) => stored.changeVersion(db, version, change))
  const call = new AbortController()
  const end = (): void => call.abort()
  stopping.addEventListener('abort', end)
  if (stopping.aborted) end()
  // Shows other processes that it is in hand, and ends the call once a person has stopped or deleted the draft.
  const pulse = setInterval(
    () =>
      store({ heardAt: Date.now() }).then(
        (isWanted) => isWanted || end(),
        () => {},
      ),
    LOOK_MS,
  )
  const change = await write(version, root, call.signal).catch(
    (error): Change => ({ state: 'failed', failure: stopping.aborted ? INTERRUPTED : messageOf(error) }),
  )
  clearInterval(pulse)
  stopping.removeEventListener('abort', end)
  const { run } = change
  if (!(await store(change)) && run) await readDatabase((db) => deleteRun(db, run))
}

/** Ends each version whose backtest is over, or whose writer has died. A death is not retried, since calls cost money. */
export async function settleVersions(now: number): Promise<void> {
  await readDatabase((db) => stored.failSilent(db, now - SILENCE_MS, INTERRUPTED))
  for (const { version, warnings } of await readDatabase(stored.selectTested)) {
    const fault = quarantineIn(warnings, strategyIdOf(version))
    const change: Change = fault === null ? { state: 'ready' } : afterFault(version, readProblem(fault))
    await readDatabase(async (db) => {
      const isChanged = await stored.changeVersion(db, version, change)
      if (isChanged && fault !== null && version.run) await deleteRun(db, version.run)
    })
  }
}

export function startDrafts(background: Background): void {
  const pauseMs = modelName() === null ? IDLE_MS : LOOK_MS
  background.repeat('Drafts', pauseMs, () => writeNextVersion(background.env.TOWER_ROOT ?? '', background.signal))
  background.repeat('Backtests of drafts', pauseMs, () => settleVersions(Date.now()))
}
