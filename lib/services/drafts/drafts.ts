import * as stored from '@/db/queries/drafts'
import { deleteRun } from '@/db/queries/lab-runs'
import { DRAFT_LIMITS } from '@/lib/core/drafts'
import { quote, TowerError } from '@/lib/core/errors'
import { getDesk } from '@/lib/services/desks'
import { type Caller, readDatabase } from '@/lib/services/engine'
import { modelName, modelNotSetUp } from '@/lib/services/model/ask'
import { type Paging, pageWhole } from '@/lib/services/paging'
import type { DraftSummaryView, DraftVersionView, DraftView } from '@/lib/views/drafts'
import type { Page } from '@/lib/views/tower'
import { startBacktest } from './backtest'

function notFound(id: string): TowerError {
  return new TowerError('not-found', 'DRAFT_NOT_FOUND', `There is no draft ${quote(id)}.`)
}

async function readVersions(id: string): Promise<stored.DraftVersion[]> {
  const versions = /^[1-9]\d{0,14}$/.test(id) ? await readDatabase((db) => stored.selectVersions(db, Number(id))) : []
  if (versions.length === 0) throw notFound(id)
  return versions
}

function pick(versions: readonly stored.DraftVersion[], number: number): stored.DraftVersion {
  const found = versions.find(({ version }) => version === number)
  if (found) return found
  throw new TowerError('not-found', 'VERSION_NOT_FOUND', `The draft has no version ${number}.`)
}

function viewVersion({ draft, desk, heardAt, source, run, leftOut, ...shown }: stored.DraftVersion): DraftVersionView {
  return { ...shown, run: run === null ? null : String(run), leftOut: leftOut ?? [] }
}

async function newVersion({ desk, actor }: Caller, request: string, from: number | null): Promise<stored.NewVersion> {
  if (modelName() === null) throw modelNotSetUp()
  return { request, from, desk: (await getDesk(desk)).id, actor, at: Date.now() }
}

export async function getDraft(id: string): Promise<DraftView> {
  return { id, versions: (await readVersions(id)).map(viewVersion) }
}

export async function listDrafts(paging: Paging): Promise<Page<DraftSummaryView>> {
  const heads = await readDatabase(stored.selectVersionHeads)
  const latest = heads.filter(({ draft }, index) => draft !== heads[index - 1]?.draft)
  const summaries = latest.map(({ draft, state, at }) => {
    const versions = heads.filter((head) => head.draft === draft)
    const title = versions.find(({ name }) => name !== null)?.name ?? versions.at(-1)?.request ?? ''
    return { id: String(draft), title, versions: versions.length, state, at }
  })
  return pageWhole(summaries, paging, ({ id }) => Number(id))
}

/** Stores the description and returns. The model writes it in the background. */
export async function createDraft(caller: Caller, description: string): Promise<DraftView> {
  const first = await newVersion(caller, description, null)
  const id = await readDatabase((db) => stored.insertDraft(db, first))
  if (id !== null) return getDraft(String(id))
  throw new TowerError('conflict', 'TOO_MANY_DRAFTS', `A tower keeps ${DRAFT_LIMITS.drafts} drafts. Delete one first.`)
}

/** `from` is the version to change: by default the last that has code. With none, `request` is a new description. */
export async function refineDraft(
  caller: Caller,
  id: string,
  { request, from }: { request: string; from?: number | null },
): Promise<DraftView> {
  const versions = await readVersions(id)
  const base = from === undefined ? versions.findLast(({ text }) => text !== null) : from && pick(versions, from)
  if (base && base.text === null) throw new TowerError('conflict', 'NO_CODE', `Version ${from} has no code to change.`)
  const next = await newVersion(caller, request, base ? base.version : null)
  const outcome = await readDatabase((db) => stored.insertVersion(db, Number(id), next))
  if (outcome === 'busy') {
    throw new TowerError('conflict', 'DRAFT_BUSY', 'Its last version is still under way. Let it end, or stop it.')
  }
  if (outcome === 'full') {
    const message = `A draft keeps ${DRAFT_LIMITS.versions} versions. Carry on in the editor, or start another.`
    throw new TowerError('conflict', 'TOO_MANY_VERSIONS', message)
  }
  return getDraft(id)
}

/** On the desk's last recorded hours, in place of the version's earlier backtest. */
export async function backtestDraft(
  caller: Caller,
  id: string,
  { version: number, hours }: { version: number; hours: number },
): Promise<DraftView> {
  const version = pick(await readVersions(id), number)
  if (version.state !== 'ready' || !version.source) {
    throw new TowerError('conflict', 'DRAFT_NOT_READY', `Version ${number} is not ready: it is ${version.state}.`)
  }
  const run = await startBacktest(version, version.source, { ...caller, hours })
  await readDatabase(async (db) => {
    const spare = (await stored.changeVersion(db, version, { run, untested: null })) ? version.run : run
    if (spare) await deleteRun(db, spare)
  })
  return getDraft(id)
}

/** Stops the model's writing. A backtest is cancelled in the lab. */
export async function stopDraft(id: string, actor: string): Promise<DraftView> {
  await readVersions(id)
  await readDatabase((db) => stored.failUnwritten(db, Number(id), `It was stopped by ${actor}.`))
  return getDraft(id)
}

export async function deleteDraft(id: string): Promise<void> {
  await readVersions(id)
  await readDatabase((db) => stored.deleteDraft(db, Number(id)))
}
