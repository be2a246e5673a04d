import { quote, TowerError } from '@/lib/core/errors'
import type { Host } from '@/lib/engine/host/host'
import type { Saving } from '@/lib/engine/host/own-shelf'
import { readProblem, type StrategySource } from '@/lib/engine/own/source'
import type { OwnStrategiesView, OwnStrategyView } from '@/lib/views/own-strategies'
import { commitIfPossible } from './storing'

/** Those without code too. */
function getStrategySources({ own }: Host): StrategySource[] {
  return own.entries.map(({ source }) => source)
}

function quarantinesOf(host: Host, id: string): OwnStrategyView['quarantines'] {
  return [...host.desks.values()].flatMap(({ desk, record }) => {
    const cause = desk.runners.find((runner) => runner.id === id)?.quarantinedFor
    return cause && !record.archived ? { desk: record.id, deskName: record.name, ...readProblem(cause) } : []
  })
}

function listOwnStrategies(host: Host): OwnStrategiesView {
  const { entries, files, folder = null } = host.own
  const running = entries.flatMap(({ id, version, text, source: { kind, manifest, code } }): OwnStrategyView[] => {
    if (code === null) return []
    const path = files.find((file) => file.id === id && 'source' in file)?.path ?? null
    return [{ id, kind, name: manifest.name, path, version, text, problem: null, quarantines: quarantinesOf(host, id) }]
  })
  const broken = files.flatMap((file): OwnStrategyView[] =>
    'problem' in file ? [{ ...file, kind: 'file', name: file.id, version: null, quarantines: [] }] : [],
  )
  return { data: [...running, ...broken], next: null, folder }
}

function getOwnStrategy(host: Host, { id }: { id: string }): OwnStrategyView {
  const found = listOwnStrategies(host).data.find((strategy) => strategy.id === id)
  if (found) return found
  throw new TowerError('not-found', 'STRATEGY_NOT_FOUND', `There is no strategy of your own called ${quote(id)}.`)
}

async function commitDesks(host: Host): Promise<void> {
  await Promise.all([...host.desks.values()].map(commitIfPossible))
}

/** On the latest versions, and with no other process saving meanwhile. */
function inTurn(host: Host, change: () => Promise<void>): Promise<void> {
  return host.leases.inTurn('strategies', () => host.own.refresh().then(change), host)
}

async function refreshOwnStrategies(host: Host, { saved }: { saved?: { id: string; actor: string } }): Promise<void> {
  await host.own.refresh(saved)
  await commitDesks(host)
}

async function saveOwnStrategy(host: Host, saving: Saving): Promise<OwnStrategyView> {
  await inTurn(host, () => host.own.save(saving))
  const saved = getOwnStrategy(host, saving)
  await commitDesks(host)
  return saved
}

async function deleteOwnStrategy(host: Host, { id, actor }: { id: string; actor: string }): Promise<void> {
  await inTurn(host, () => host.own.delete(id, actor))
  await commitDesks(host)
}

async function reloadStrategyFiles(host: Host): Promise<OwnStrategiesView> {
  await inTurn(host, () => host.own.reload())
  await commitDesks(host)
  return listOwnStrategies(host)
}

export const OWN_STRATEGY_CALLS = {
  getStrategySources,
  listOwnStrategies,
  getOwnStrategy,
  saveOwnStrategy,
  deleteOwnStrategy,
  reloadStrategyFiles,
  refreshOwnStrategies,
}
