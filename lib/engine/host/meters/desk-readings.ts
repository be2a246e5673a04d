import { VENUES } from '@/lib/core/venues'
import type { HostedDesk } from '@/lib/engine/host/hosted-desk'
import { viewFeed, viewStatus } from '@/lib/engine/live-view'
import type { Families } from './durations'
import { Readings } from './readings'

const HELPS = {
  desk_info: 'Always 1. Has the desk’s name, and where its data comes from.',
  desk_state: '1 for the state that the desk is in.',
  desk_running: '0 when a fault stopped the desk, no process can run it, or its tape has ended.',
  desk_faulted: '1 when a fault stopped the desk.',
  desk_entries_stopped: '1 while the desk makes no entry, for the reason in `code`.',
  desk_problems: 'What is wrong with the desk’s real accounts.',
  desk_equity_dollars: 'Cash, and positions at the bid.',
  desk_cash_dollars: 'Cash.',
  desk_pnl_dollars: 'P&L since the desk was made.',
  desk_today_pnl_dollars: 'P&L as the daily loss limit counts it.',
  desk_open_positions: 'Open positions, leveraged ones included.',
  desk_open_orders: 'Open orders.',
  desk_unknown_orders: 'Orders that were sent, and of which the venue has said nothing.',
  decisions_total: 'Decisions stored since the desk was made.',
  orders_total: 'Orders stored since the desk was made.',
  fills_total: 'Fills stored since the desk was made.',
  trades_total: 'Round trips stored since the desk was made.',
  refusals_total: 'Orders that a guard or the venue turned down.',
  feed_up: '1 while a feed is connected and fresh. One that is turned off is left out.',
  feed_age_seconds: 'Time since a feed was last heard, on the desk’s clock.',
  feed_frames_total: 'Frames and prices that the desk has been given.',
  feed_faults_total: 'Frames that could not be used.',
  unstored_rows: 'Rows that wait in memory for the database.',
  shed_rows_total: 'Rows given up in a long outage of the database. None is of an order or of money.',
  recording_failing: '1 while the desk should be recording and is not.',
} as const

const STATES = ['active', 'reducing', 'halted'] as const

type Add = Readings<keyof typeof HELPS>['add']

/** A tape can name any source, so only a known venue becomes a label. */
function addFeeds(add: Add, { desk, meter }: HostedDesk): void {
  const feeds = new Map<string, { labels: Record<string, string>; up: boolean; age: number | null }>()
  for (const status of desk.data.health.all) {
    const { role, source, state, lastHeardAt, faults } = viewFeed(status, desk)
    if (state === 'off') continue
    const labels = { role, venue: VENUES.find((venue) => venue === source) ?? '' }
    const twin = feeds.get(`${role} ${labels.venue}`)
    const age = lastHeardAt === null ? null : Math.max(0, (desk.now - lastHeardAt) / 1000, twin?.age ?? 0)
    feeds.set(`${role} ${labels.venue}`, { labels, up: state === 'up' && twin?.up !== false, age })
    add('feed_faults_total', faults, labels)
  }
  for (const { labels, up, age } of feeds.values()) {
    add('feed_up', up, labels)
    if (age !== null) add('feed_age_seconds', age, labels)
  }
  const { other, ...prices } = meter.frames
  const counts = [
    ...[...meter.bookFrames].map(([venue, { count }]) => ({ role: 'books', venue, count })),
    ...Object.entries({ books: other, ...prices }).map(([role, count]) => ({ role, venue: '', count })),
  ]
  for (const { count, ...labels } of counts) if (count > 0) add('feed_frames_total', count, labels)
}

function addDesk(add: Add, hosted: HostedDesk): void {
  const { desk, record, journal } = hosted
  const status = viewStatus(desk)
  const { entryBlock } = desk.risk
  const name = record.name.replace(/\p{Cc}/gu, ' ')
  add('desk_info', 1, { name, data: record.origin.data })
  for (const state of STATES) add('desk_state', state === (record.fault ? 'halted' : status.state), { state })
  add('desk_running', !hosted.idle)
  add('desk_faulted', record.fault !== null)
  if (entryBlock) add('desk_entries_stopped', 1, { code: entryBlock })
  for (const { account, problems } of desk.real?.all ?? [])
    for (const { code } of problems) add('desk_problems', 1, { venue: account.venue, code })
  add('desk_equity_dollars', Number(status.equity))
  add('desk_cash_dollars', Number(status.cash))
  add('desk_pnl_dollars', Number(status.pnl))
  add('desk_today_pnl_dollars', Number(status.todayPnl))
  add('desk_open_positions', desk.ledger.positions.length + desk.leverage.positions.length)
  add('desk_open_orders', desk.orders.open.length)
  add('desk_unknown_orders', desk.orders.open.filter((order) => order.status === 'unknown').length)
  // Those in memory could go back after a crash, which Prometheus would take for a count from zero.
  const { lastIds } = journal.stored.checkpoint.memory
  for (const kind of ['decision', 'order', 'fill', 'trade'] as const) add(`${kind}s_total`, lastIds[kind])
  for (const [code, count] of desk.journal.rejections) add('refusals_total', count, { code })
  add('unstored_rows', journal.backlog)
  add('shed_rows_total', journal.shed)
  add('recording_failing', Boolean(hosted.recorder?.problem))
  if (!hosted.idle) addFeeds(add, hosted)
}

export async function readDesks(desks: readonly HostedDesk[]): Promise<Families[]> {
  const readings = new Readings(HELPS)
  for (const hosted of desks) {
    const { id: desk, execution } = hosted.record
    addDesk((name, value, labels) => readings.add(name, value, { desk, execution, ...labels }), hosted)
  }
  return Promise.all([readings.families(), ...desks.map(({ meter }) => meter.histograms())])
}
