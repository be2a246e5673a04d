import { quote, TowerError } from '@/lib/core/errors'
import { toDecimal } from '@/lib/core/money'
import { DEFAULT_VENUE } from '@/lib/core/venues'
import type { Host } from '@/lib/engine/host/host'
import type { HostedDesk } from '@/lib/engine/host/hosted-desk'
import { viewLive, viewPriceHistory, viewStatus } from '@/lib/engine/live-view'
import type { DeskStatus, PricePoint } from '@/lib/views/live'
import { viewReason } from '@/lib/views/record-views'
import type { DeskView, HealthView, TowerView } from '@/lib/views/tower'
import { onceStored } from './storing'

function viewTape({ record: { origin }, journal }: HostedDesk): DeskView['tape'] {
  if (origin.data !== 'tape') return null
  const { title, speed, progress, error, warnings } = origin
  const stored = journal.stored.record.origin
  // Whoever sees the end of a tape can read all of its fills.
  return { title, speed, progress, finished: stored.data === 'tape' && stored.finished, error, warnings: [...warnings] }
}

export function viewDesk(hosted: HostedDesk, status: DeskStatus = viewStatus(hosted.desk)): DeskView {
  const { id, name, execution, origin, latencyMs, createdAt, archived, fault } = hosted.record
  return {
    id,
    name,
    data: origin.data,
    execution,
    accounts: hosted.record.accounts.map((account) => ({ ...account, cashStart: toDecimal(account.cashStart) })),
    simulated: origin.data === 'demo' || (origin.data === 'tape' && origin.simulated),
    ...status,
    ...(fault && { state: 'halted', stateReason: { code: 'DESK_FAULT', text: `A fault stopped the desk: ${fault}` } }),
    latencyMs,
    createdAt,
    archived,
    recording: hosted.record.recording && origin.data !== 'tape',
    recordingProblem: hosted.recorder?.problem ?? null,
    fault,
    unattended: archived ? null : hosted.hindrance,
    series:
      origin.data === 'live'
        ? { coins: origin.coins, windows: origin.windows, venues: [...(origin.venues ?? [DEFAULT_VENUE])] }
        : null,
    tape: viewTape(hosted),
  }
}

export function newestFirst(desks: readonly DeskView[]): DeskView[] {
  return desks.toSorted((a, b) => b.createdAt - a.createdAt)
}

export function listDesks(host: Host, _: null): DeskView[] {
  return newestFirst([...host.desks.values()].map((hosted) => viewDesk(hosted)))
}

export function getDesk(host: Host, { desk }: { desk: string }): Promise<DeskView> {
  const hosted = host.find(desk)
  return onceStored(hosted, viewDesk(hosted))
}

export function viewTower(hosted: HostedDesk): TowerView {
  const { status, ...live } = viewLive(hosted.desk)
  return { ...live, desk: viewDesk(hosted, status), databaseUp: hosted.canStore }
}

export function getTower(host: Host, { desk }: { desk: string }): Promise<TowerView> {
  const hosted = host.find(desk)
  return onceStored(hosted, viewTower(hosted))
}

export function getPrices(host: Host, { desk, market }: { desk: string; market: string }): PricePoint[] {
  const points = viewPriceHistory(host.find(desk).desk, market)
  if (!points) throw new TowerError('not-found', 'MARKET_NOT_FOUND', `The desk follows no market ${quote(market)}.`)
  return points
}

export function faultsOf({ desk, record, recorder, idle, hindrance }: HostedDesk): HealthView['faults'] {
  if (record.archived) return []
  const problems = desk.real?.all.flatMap(({ problems }) => problems) ?? []
  const details = idle
    ? [record.fault, hindrance]
    : [recorder?.problem, desk.leverage.trouble, ...problems.map(({ code, detail }) => viewReason(code, detail).text)]
  return details.flatMap((detail) => (detail ? { desk: record.id, detail } : []))
}

export function getHealth(
  host: Host,
  _: null,
): Pick<HealthView, 'feeds' | 'faults' | 'processes'> & { databaseUp: boolean } {
  const desks = [...host.desks.values()]
  const running = desks.filter((hosted) => !hosted.idle)
  return {
    databaseUp: host.databaseUp,
    feeds: running.flatMap(({ desk, record }) => viewLive(desk).feeds.map((feed) => ({ desk: record.id, ...feed }))),
    faults: [...desks.flatMap(faultsOf), ...[...host.damaged].map(([desk, detail]) => ({ desk, detail }))],
    processes: host.placement.view(),
  }
}
