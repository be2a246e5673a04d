import { TowerError } from '@/lib/core/errors'
import { conditionsAt } from '@/lib/engine/host/calls/conditions'
import { faultsOf, newestFirst, viewDesk } from '@/lib/engine/host/calls/views'
import type { Host } from '@/lib/engine/host/host'
import { type CallInput, type CallName, type CallOutput, unwrap } from '@/lib/engine/host/protocol'
import type { OwnStrategiesView, OwnStrategyView } from '@/lib/views/own-strategies'
import { ask, carryOut, FOR_A_VIEW } from './ask'
import { askInTurn, type Call, engines, gather, holders, seek } from './fan-out'

/** The calls that name no desk. */
type TowerWide = { [Name in CallName]: CallInput<Name> extends { desk: string } ? never : Name }[CallName]

/** Refusals that another process, with other keys, may not give. */
const FOR_WANT_OF_KEYS = ['CHECKLIST_FAILED', 'SEC_NO_PASSWORD']

const succeeded = (answer: object): boolean => 'value' in answer

async function here<Name extends CallName>(host: Host, call: Call<Name>): Promise<CallOutput<Name>> {
  return carryOut(host, call) as CallOutput<Name>
}

/** A process that has just woken may still show a desk that it has lost. */
function onePerDesk<Row>(host: Host, parts: { process: string; part: readonly Row[] }[], idOf: (row: Row) => string) {
  const rows = new Map<string, Row>()
  for (const { process, part } of parts)
    for (const row of part)
      if (!rows.has(idOf(row)) || host.placement.holderOf(idOf(row)) === process) rows.set(idOf(row), row)
  return rows
}

/** Only an engine has the strategy files, and only a desk's process knows what is quarantined there. */
async function withQuarantines(host: Host, views: readonly OwnStrategyView[]): Promise<OwnStrategyView[]> {
  const parts = await gather(host, { name: 'listOwnStrategies', input: undefined })
  const all = parts.flatMap(({ part }) => part.data)
  return views.map((view) => ({
    ...view,
    quarantines: all.flatMap((one) => (one.id === view.id ? one.quarantines : [])),
  }))
}

async function listedWithQuarantines(host: Host, list: OwnStrategiesView): Promise<OwnStrategiesView> {
  return { ...list, data: await withQuarantines(host, list.data) }
}

function askAnyone<Name extends CallName>(host: Host, call: Call<Name>): Promise<CallOutput<Name>> {
  return askInTurn(host, call, undefined, [...engines(host), host.process.id])
}

/** A process that misses this sees the change at its next look. */
async function spreadStrategies(host: Host, saved: CallInput<'refreshOwnStrategies'>['saved']): Promise<void> {
  const everyone = [host.process, ...host.placement.peers]
  await Promise.all(
    everyone.map(({ id }) => ask(host, id, { name: 'refreshOwnStrategies', input: { saved } }, FOR_A_VIEW)),
  )
}

/** How each call that names no desk gets the whole tower's answer. */
export const TOWER_WIDE: { [Name in TowerWide]: (host: Host, call: Call<Name>) => Promise<CallOutput<Name>> } = {
  async listDesks(host, call) {
    const views = onePerDesk(host, await gather(host, call), ({ id }) => id)
    const standIns = await host.standIns.besides([...views.keys()])
    return newestFirst([...views.values(), ...standIns.map((standIn) => viewDesk(standIn))])
  },
  async getHealth(host, call) {
    const parts = await gather(host, call)
    const { placement } = host
    const answered = placement.deskIds.filter((id) => parts.some(({ process }) => process === placement.holderOf(id)))
    const unattended = (await host.standIns.besides(answered)).flatMap(faultsOf)
    return {
      databaseUp: host.databaseUp,
      feeds: parts.flatMap(({ part }) => part.feeds),
      faults: [...parts.flatMap(({ part }) => part.faults), ...unattended],
      processes: placement.view(),
    }
  },
  async getConditions(host, call) {
    const parts = (await gather(host, call)).map(({ process, part }) => ({ process, part: part.desks }))
    const { placement } = host
    const seen = onePerDesk(host, parts, ({ desk }) => desk.id)
    const answered = placement.deskIds.filter((id) => parts.some(({ process }) => process === placement.holderOf(id)))
    const standIns = await host.standIns.besides([...seen.keys(), ...answered])
    return { databaseUp: host.databaseUp, desks: [...seen.values(), ...standIns.flatMap(conditionsAt)] }
  },

  // It is repeated every few seconds, so a process that misses it loses nothing.
  tellMacro: async (host, call) => void (await gather(host, call)),
  listCopiedWallets: async (host, call) => [...new Set((await gather(host, call)).flatMap(({ part }) => part))],
  listHeldCopies: async (host, call) => (await gather(host, call)).flatMap(({ part }) => part),
  /** Trades stay due until every desk has had them. */
  async hearWalletTrades(host, call) {
    const { placement } = host
    const before = placement.deskIds.map((id) => placement.holderOf(id))
    const processes = holders(host)
    const answers = await Promise.all(processes.map((process) => ask(host, process, call)))
    for (const answer of answers) if (answer) unwrap(answer)
    if (before.every((holder) => holder !== null && answers[processes.indexOf(holder)])) return null
    throw new TowerError('unavailable', 'DESK_UNATTENDED', 'A desk is between two processes, and gets them after that.')
  },

  createDesk(host, call) {
    const { placement, process } = host
    const load = (id: string): number =>
      id === process.id ? -1 : placement.deskIds.filter((desk) => placement.holderOf(desk) === id).length
    const emptiestFirst = engines(host).sort((a, b) => load(a) - load(b))
    return askInTurn(host, call, undefined, emptiestFirst)
  },
  createRealDesk: (host, call) =>
    askInTurn(host, call, (answer) => 'value' in answer || !FOR_WANT_OF_KEYS.includes(answer.failure.code)),
  runChecklist: (host, call) => askInTurn(host, call, (answer) => 'value' in answer && answer.value.passed),
  challengeWallet: (host, call) => askInTurn(host, call, succeeded),
  // Every engine, so that the one which takes the desk over has the account too.
  unlockAccount: (host, call) => askInTurn(host, call, () => false),

  submitTicket: seek,
  discardTicket: seek,
  promoteQuote: seek,
  openLeveraged: seek,
  finishStep: seek,

  getStrategySources: askAnyone,
  listOwnStrategies: async (host, call) => listedWithQuarantines(host, await askAnyone(host, call)),
  async getOwnStrategy(host, call) {
    const found = await askAnyone(host, call)
    return (await withQuarantines(host, [found]))[0] ?? found
  },
  async saveOwnStrategy(host, call) {
    const saved = await askInTurn(host, call)
    await spreadStrategies(host, call.input)
    return saved
  },
  async deleteOwnStrategy(host, call) {
    await askInTurn(host, call)
    await spreadStrategies(host, undefined)
  },
  async reloadStrategyFiles(host, call) {
    const list = await askInTurn(host, call, () => false)
    await spreadStrategies(host, undefined)
    return listedWithQuarantines(host, list)
  },
  refreshOwnStrategies: here,
  // Each process is scraped by itself.
  getMetrics: here,
}

export function isTowerWide(name: CallName): name is TowerWide {
  return Object.hasOwn(TOWER_WIDE, name)
}
