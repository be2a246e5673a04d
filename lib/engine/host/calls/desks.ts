import type { DeskOrigin, DeskRecord } from '@/db/records'
import type { Principal } from '@/lib/core/access'
import type { FundedAccount, VenueAccount } from '@/lib/core/account'
import { CHECK_NAMES } from '@/lib/core/checklist'
import type { DeskState } from '@/lib/core/config'
import { TowerError } from '@/lib/core/errors'
import { type Cash, sum, toDecimal } from '@/lib/core/money'
import type { Coin, SeriesWindow } from '@/lib/core/series'
import { DEFAULT_VENUE, VENUES, type VenueId, venueName } from '@/lib/core/venues'
import { recordingName } from '@/lib/engine/host/desk-recording'
import type { Host } from '@/lib/engine/host/host'
import type { HostedDesk } from '@/lib/engine/host/hosted-desk'
import { amongDesks, DEMO_ORIGIN, type DeskOptions, makeDesk } from '@/lib/engine/host/new-desks'
import { viewStatus } from '@/lib/engine/live-view'
import { readLiveSettings } from '@/lib/feeds/live/settings'
import type { AccountHint } from '@/lib/venues/accounts'
import type { DeskView } from '@/lib/views/tower'
import { requireOwnSigner } from './accounts'
import { commit, commitIfPossible, requireStorage } from './storing'
import { viewDesk } from './views'

const MOST_RUNNING = 20

export interface NewDesk extends DeskOptions {
  readonly data: 'demo' | 'live'
  readonly series?: {
    readonly coins?: readonly Coin[]
    readonly windows?: readonly SeriesWindow[]
    readonly venues?: readonly VenueId[]
  }
}

export interface AccountRequest extends AccountHint {
  readonly venue: VenueId
  /** Default: all that the account holds. */
  readonly cash?: Cash
  /** Where the caller gave the cash, for an error to point at. */
  readonly cashPath?: string
}

export interface NewRealDesk extends Pick<NewDesk, 'name' | 'preset' | 'series'> {
  readonly who: Principal
  readonly accounts: readonly AccountRequest[]
  readonly dailyLoss: Cash
}

export interface DeskPatch {
  readonly name?: string
  readonly state?: DeskState
  readonly archived?: boolean
  readonly recording?: boolean
}

function isRunning({ archived, fault, origin }: DeskRecord): boolean {
  return !archived && !fault && !(origin.data === 'tape' && (origin.finished || origin.error))
}

function requireRoom(all: readonly DeskRecord[]): void {
  if (all.filter(isRunning).length < MOST_RUNNING) return
  throw new TowerError('conflict', 'TOO_MANY_DESKS', `At most ${MOST_RUNNING} desks run at once. Archive one first.`)
}

/** Two desks on one account would each count its cash, and each take the other's trades for a stranger's. */
function requireFreeAccounts(all: readonly DeskRecord[], accounts: readonly VenueAccount[]): void {
  for (const { venue, funder } of accounts) {
    const isSame = (other: VenueAccount): boolean => other.venue === venue && other.funder === funder
    const user = all.find((record) => !record.archived && record.accounts.some(isSame))
    if (!user) continue
    const message = `Desk ${user.id} already trades ${funder} at ${venueName(venue)}. Archive it first.`
    throw new TowerError('conflict', 'ACCOUNT_IN_USE', message)
  }
}

/** The checklist is run here and now, whatever it said before. */
async function checkAccount(
  host: Host,
  { venue, cash: wanted, cashPath = 'cash', ...hint }: AccountRequest,
): Promise<FundedAccount> {
  const { account, balance, checks } = await host.venues.checklist(venue, hint)
  const failed = checks.filter(({ result }) => result === 'fail')
  if (failed.length > 0 || !account || balance === null) {
    const problems = failed.map(({ id, detail, mend }) => ({ path: id, message: `${detail} ${mend}` }))
    const message = failed.map(({ id, detail }) => `${CHECK_NAMES[id]}: ${detail}`).join(' ')
    throw new TowerError(
      'conflict',
      'CHECKLIST_FAILED',
      `The checklist of ${venueName(venue)} has not passed. ${message}`,
      problems,
    )
  }
  if (wanted === undefined || wanted <= balance) return { ...account, cashStart: wanted ?? balance }
  const message = `must be at most the account’s ${toDecimal(balance)} at ${venueName(venue)}`
  throw new TowerError('invalid', 'INVALID_REQUEST', `cash ${message}`, [{ path: cashPath, message }])
}

/** A hedge in play money would leave the other leg bare, and a desk's orders are signed in one browser. */
function requireAlike(accounts: readonly VenueAccount[]): void {
  const refusal = (message: string): TowerError => new TowerError('conflict', 'ACCOUNTS_DIFFER', message)
  const practice = accounts.find((account) => account.practice)
  if (practice && accounts.some((account) => !account.practice))
    throw refusal(`The account at ${venueName(practice.venue)} holds demo money, so it needs a desk of its own.`)
  const wallets = accounts.flatMap(({ signing, signer }) => (signing === 'server' ? [] : [signer]))
  if (new Set(wallets).size > 1) throw refusal('A desk’s accounts can belong to one browser wallet only.')
}

function originOf({ data, series }: NewDesk): DeskOrigin {
  if (data === 'demo') return DEMO_ORIGIN
  const defaults = readLiveSettings(process.env)
  return {
    data,
    coins: [...new Set(series?.coins ?? defaults.coins)],
    windows: [...new Set(series?.windows ?? defaults.windows)],
    venues: VENUES.filter((venue) => (series?.venues ?? [DEFAULT_VENUE]).includes(venue)),
  }
}

export async function createDesk(host: Host, request: NewDesk): Promise<DeskView> {
  if (!host.databaseUp) throw host.store.unavailable
  return amongDesks(host, async (all) => {
    requireFreeAccounts(all, request.accounts ?? [])
    requireRoom(all)
    const hosted = makeDesk(host, originOf(request), request, all)
    host.desks.set(hosted.record.id, hosted)
    hosted.start()
    await commit(hosted)
    return viewDesk(hosted)
  })
}

export async function createRealDesk(
  host: Host,
  { who, accounts: asked, dailyLoss, ...options }: NewRealDesk,
): Promise<DeskView> {
  for (const { signer } of asked) requireOwnSigner(who, signer)
  if (!host.venues.hasPassword)
    throw new TowerError(
      'conflict',
      'SEC_NO_PASSWORD',
      'A real desk needs a password. Set TOWER_PASSWORD, and restart the tower.',
    )
  const accounts = await Promise.all(asked.map((request) => checkAccount(host, request)))
  host.signal.throwIfAborted()
  requireAlike(accounts)
  return createDesk(host, {
    ...options,
    series: { venues: asked.map(({ venue }) => venue), ...options.series },
    cash: sum(accounts, ({ cashStart }) => cashStart),
    data: 'live',
    actor: who.name,
    accounts,
    dailyLoss,
  })
}

export async function changeDesk(host: Host, { desk, patch }: { desk: string; patch: DeskPatch }): Promise<DeskView> {
  const hosted = host.find(desk)
  if (patch.archived !== false || !hosted.record.archived) return applyPatch(host, hosted, patch)
  return amongDesks(host, (all) => {
    const others = all.filter(({ id }) => id !== desk)
    requireRoom(others)
    requireFreeAccounts(others, hosted.record.accounts)
    return applyPatch(host, hosted, patch)
  })
}

async function applyPatch(host: Host, hosted: HostedDesk, patch: DeskPatch): Promise<DeskView> {
  const desk = hosted.record.id
  const { name, state, archived, recording } = patch
  const running = viewStatus(hosted.desk).state !== 'halted' && !hosted.record.fault
  const lowersRisk = state === 'halted' || (state === 'reducing' && running)
  const urgent = lowersRisk && name === undefined && archived === undefined && recording === undefined
  if (recording && hosted.record.origin.data === 'tape')
    throw new TowerError('conflict', 'DESK_IS_A_TAPE', `Desk ${desk} replays a tape, and has nothing new to record.`)
  if (!urgent) requireStorage(host, hosted)

  // A desk with a fault shows as halted, so it resumes as a halted one does.
  if (state && hosted.record.fault) hosted.command({ type: 'set-state', state: 'halted' })
  // The state comes first, as the only part that the desk can refuse.
  if (state) hosted.command({ type: 'set-state', state })
  if (state && state !== 'halted') hosted.amend({ fault: null })
  if (archived) archive(hosted)
  if (recording !== undefined) hosted.setRecording(recording)
  hosted.amend({ name: name ?? hosted.record.name, archived: archived ?? hosted.record.archived })
  hosted.seal()
  hosted.start()
  await (urgent ? commitIfPossible(hosted) : commit(hosted))
  return viewDesk(hosted)
}

/** Closes the part that is being written. Gives the recording's folder, and the time before which its parts are whole. */
export async function cutRecording(
  host: Host,
  { desk }: { desk: string },
): Promise<{ name: string; wholeBefore: number }> {
  const { recorder, record } = host.find(desk)
  return { name: recordingName(record), wholeBefore: (await recorder?.cut()) ?? Number.POSITIVE_INFINITY }
}

/** A wind-down must not carry on, with floors that have grown old, on the day that the desk is brought back. */
function archive(hosted: HostedDesk): void {
  for (const { state } of hosted.desk.windDowns.runs)
    if (state.step !== 'stopping')
      hosted.command({ type: 'wind-down', request: { kind: 'stop', id: state.id, actor: 'Archiving' } })
  void hosted.stop()
}
