import { selectDeskRecords } from '@/db/queries/load-desks'
import type { DeskOrigin, DeskRecord, TapeOrigin } from '@/db/records'
import type { FundedAccount } from '@/lib/core/account'
import type { DeskConfig, PresetName } from '@/lib/core/config'
import { type Cash, toCash, toDecimal } from '@/lib/core/money'
import { fitConfig, noteWith } from '@/lib/engine/allocation/fit'
import { completeConfig, patchConfig, presetConfig } from '@/lib/engine/config'
import { knownWith } from '@/lib/engine/own/shape'
import { openTape } from '@/lib/feeds/tape/read-tape'
import { readDemoMinutes } from './demo-history'
import type { Host } from './host'
import { HostedDesk } from './hosted-desk'
import { seatedOf } from './own-seating'
import type { TapeRequest } from './protocol'
import { digestOf } from './sources/tape-source'

/** All demo desks see the same exchange, so that their settings can be compared. */
export const DEMO_ORIGIN: DeskOrigin = { data: 'demo', seed: 1 }

/** The preset's limit is reached in about one first hour in twenty, and the tower would then open on a stopped desk. */
const FIRST_DAILY_LOSS = toCash('500')
const LONGEST_TITLE = 70

export interface DeskOptions {
  readonly name?: string
  readonly cash?: Cash
  readonly preset?: PresetName
  readonly latencyMs?: number
  readonly actor: string
  /** Default: the preset's. */
  readonly dailyLoss?: Cash
  /** They make it a real desk. */
  readonly accounts?: readonly FundedAccount[]
}

function defaultName(origin: DeskOrigin): string {
  if (origin.data === 'tape') return [...origin.title.trim()].slice(0, LONGEST_TITLE).join('') || 'Tape'
  return origin.data === 'demo' ? 'Demo' : 'Live markets'
}

/** The first of `word`, `word 2`, `word 3`… that is not taken. */
function firstFree(word: string, separator: string, taken: readonly string[]): string {
  let candidate = word
  for (let count = 2; taken.includes(candidate); count++) candidate = `${word}${separator}${count}`
  return candidate
}

/** No strategy trades real money until someone switches it on. */
function firstConfig(preset: PresetName, isReal: boolean, dailyLoss: Cash | undefined): DeskConfig {
  const config = presetConfig(preset)
  const strategies = isReal
    ? Object.fromEntries(Object.keys(config.strategies).map((id) => [id, { enabled: false }]))
    : {}
  const risk = dailyLoss === undefined ? {} : { dailyLoss: toDecimal(dailyLoss) }
  return { ...patchConfig(config, { strategies, risk }), version: config.version }
}

/** Runs `work` on the desks of all processes, oldest first, while no other adds one or brings one back. */
export function amongDesks<Value>(
  host: Host,
  work: (all: readonly DeskRecord[]) => Promise<Value>,
  patienceMs?: number,
): Promise<Value> {
  const withAll = async (): Promise<Value> => {
    const stored = await host.store.run(selectDeskRecords)
    host.signal.throwIfAborted()
    const records = [...stored, ...[...host.desks.values()].map(({ record }) => record)]
    return work([...new Map(records.map((record) => [record.id, record])).values()])
  }
  return host.leases.inTurn('desks', withAll, { signal: host.signal, patienceMs })
}

/** A desk that the host does not list yet. It is stored by its first flush. */
export function makeDesk(
  host: Host,
  origin: DeskOrigin,
  options: DeskOptions,
  others: readonly DeskRecord[] = [],
): HostedDesk {
  const { preset = 'balanced', actor, accounts = [], dailyLoss } = options
  const real = accounts.length > 0
  const names = others.map(({ name }) => name)
  const record = {
    id: firstFree(
      real ? 'real' : origin.data,
      '-',
      others.map(({ id }) => id),
    ),
    name: options.name ?? firstFree(real ? 'Real money' : defaultName(origin), ' ', names),
    execution: real ? ('real' as const) : ('paper' as const),
    accounts,
    origin,
    latencyMs: real ? 0 : (options.latencyMs ?? 250),
    cashStart: options.cash ?? toCash('1000'),
    // Desks are listed by this time, so it must rise even if the clock was set back.
    createdAt: Math.max(Date.now(), (others.at(-1)?.createdAt ?? 0) + 1),
    archived: false,
    recording: origin.data !== 'tape',
    fault: null,
  }
  const strategies = knownWith(seatedOf(host.own.entries, []).map(({ source }) => source))
  const first = completeConfig(firstConfig(preset, real, dailyLoss), strategies)
  const { config, cut } = fitConfig(first, { reserve: record.cashStart, strategies })
  const hosted = new HostedDesk({ record, config }, host)
  hosted.seal({
    configs: [{ config, at: record.createdAt, actor, note: noteWith(`Created with the ${preset} preset`, cut) }],
  })
  return hosted
}

/** Nothing is stored before its past is complete, so a first start that is cut short leaves no half-filled desk. */
export async function openFirstDesk(host: Host): Promise<void> {
  const minutes = readDemoMinutes(process.env)
  if (minutes > 0) host.events.report(`Trading ${minutes} simulated minutes to fill the demo desk`, { level: 'info' })
  const hosted = makeDesk(host, DEMO_ORIGIN, { actor: 'tower', dailyLoss: FIRST_DAILY_LOSS })
  await hosted.startFrom(Date.now() - minutes * 60_000, host.signal)
  host.desks.set(hosted.record.id, hosted)
  await hosted.flush()
}

/** A desk that stopped part of the way through the same tape carries on. Otherwise a new one starts. */
export async function openTapeDesk(
  host: Host,
  { path, speed }: TapeRequest,
  all: readonly DeskRecord[],
): Promise<string> {
  const tape = await openTape(path)
  tape.close()
  const digest = await digestOf(path)
  for (const { id, origin, archived, fault } of all) {
    if (origin.data !== 'tape' || origin.digest !== digest || origin.finished || archived || fault) continue
    const hosted = host.desks.get(id)
    // Another process's is left as it is.
    if (!hosted && (origin.path !== path || origin.error || host.damaged.has(id))) continue
    hosted?.amend({ origin: { ...origin, path, speed, error: null } })
    await hosted?.flush()
    return id
  }
  const origin: TapeOrigin = {
    data: 'tape',
    path,
    digest,
    title: tape.header.title,
    simulated: tape.header.origin === 'simulated',
    speed,
    cursor: 0,
    progress: 0,
    finished: false,
    error: null,
    warnings: [],
  }
  const hosted = makeDesk(host, origin, { actor: 'tower' }, all)
  host.desks.set(hosted.record.id, hosted)
  await hosted.flush()
  return hosted.record.id
}
