import type { Delivery } from '@/db/channels-schema'
import { loadChannels, mergeChoices, reopenChannel, type StoredChannel } from '@/db/queries/channels'
import {
  countUnsent,
  type DeliveryFilter,
  discard,
  findDelivery,
  insertDeliveries,
  requeue,
  selectDeliveries,
  undiscard,
} from '@/db/queries/deliveries'
import { CHANNEL_NAMES, CHANNELS, type ChannelId, type Choices, type Notice } from '@/lib/core/channel'
import { quote, TowerError } from '@/lib/core/errors'
import { readDatabase } from '@/lib/services/engine'
import { type Paging, pageOf, sliceOf } from '@/lib/services/paging'
import type { ChannelView, DeliveryView } from '@/lib/views/channels'
import type { Page } from '@/lib/views/tower'
import { limitedUntil } from './outbox'
import { type ChannelSettings, readChannelSettings } from './settings'
import { readBotMark } from './telegram/bot-mark'
import { currentChat } from './telegram/channel'

/** The gap that a service wants between any two messages is not worth showing. */
const SHORT_WAIT_MS = 10_000

const TEST: Omit<Notice, 'at'> = {
  kind: 'test',
  severity: 'info',
  desk: null,
  stakes: null,
  title: 'A test from Oddstower',
  body: 'Alerts can reach this channel.',
  link: '/settings#alerts',
}

async function destinationOf(id: ChannelId, { telegram, webhook, x }: ChannelSettings): Promise<string | null> {
  if (id === 'telegram') return telegram?.chat ? `Chat ${await currentChat(telegram.chat)}` : null
  return id === 'webhook' ? (webhook?.url.host ?? null) : x && 'Public posts'
}

async function botOf({ telegram }: ChannelSettings): Promise<ChannelView['bot']> {
  if (!telegram) return null
  const { username, problem } = await readBotMark(telegram)
  return { username, problem, users: [...telegram.users] }
}

function standingOf(stored: StoredChannel, now: number): Pick<ChannelView, 'status' | 'nextTryAt'> {
  const limit = limitedUntil(stored)
  if (stored.blocked) return { status: 'blocked', nextTryAt: null }
  if (stored.failures > 0) return { status: 'failing', nextTryAt: Math.max(now, limit, stored.retryAt) }
  return limit > now + SHORT_WAIT_MS ? { status: 'limited', nextTryAt: limit } : { status: 'ready', nextTryAt: null }
}

export async function listChannels(now: number = Date.now()): Promise<ChannelView[]> {
  const settings = readChannelSettings(process.env)
  const unsent = await readDatabase(countUnsent)
  const views = (await readDatabase(loadChannels)).map(async (stored): Promise<ChannelView> => {
    const { id, choices, lastSentAt, lastError, lastErrorAt } = stored
    const destination = await destinationOf(id, settings)
    const count = (state: string): number => unsent.find((row) => row.channel === id && row.state === state)?.count ?? 0
    return {
      id,
      ...(destination ? standingOf(stored, now) : { status: 'not-set-up', nextTryAt: null }),
      destination,
      choices,
      waiting: count('waiting'),
      refused: count('refused'),
      lastSentAt,
      lastError: lastError && lastErrorAt ? { at: lastErrorAt, detail: lastError } : null,
      bot: id === 'telegram' ? await botOf(settings) : null,
    }
  })
  return Promise.all(views)
}

async function getChannel(id: string): Promise<ChannelView> {
  const found = (await listChannels()).find((channel) => channel.id === id)
  if (found) return found
  throw new TowerError(
    'not-found',
    'CHANNEL_NOT_FOUND',
    `No channel is ${quote(id)}. There are ${CHANNELS.join(', ')}.`,
  )
}

async function requireSetUp(given: string): Promise<ChannelId> {
  const { id, status } = await getChannel(given)
  if (status !== 'not-set-up') return id
  throw new TowerError(
    'conflict',
    'CHANNEL_NOT_SET_UP',
    `${CHANNEL_NAMES[id]} is not set up. See docs/operations/channels.md.`,
  )
}

export async function changeChoices(given: string, choices: Partial<Choices>): Promise<ChannelView> {
  const { id } = await getChannel(given)
  await readDatabase((db) => mergeChoices(db, id, choices))
  return getChannel(id)
}

/** A test takes the same road as an urgent alert, and also tries a blocked channel again. */
export async function sendTest(given: string, now: number = Date.now()): Promise<DeliveryView> {
  const channel = await requireSetUp(given)
  const [queued] = await readDatabase(async (db) => {
    await reopenChannel(db, channel, { backOff: true })
    return insertDeliveries(db, [{ channel, notice: { ...TEST, at: now }, urgent: true, queuedAt: now }])
  })
  return viewDelivery(queued as Delivery)
}

async function retry(channel: ChannelId, one?: Delivery): Promise<void> {
  await readDatabase((db) => (one?.state === 'discarded' ? undiscard(db, one) : requeue(db, channel, one)))
  await readDatabase((db) => reopenChannel(db, channel, { backOff: true }))
}

export async function retryChannel(id: string): Promise<ChannelView> {
  await retry(await requireSetUp(id))
  return getChannel(id)
}

export async function discardBacklog(given: string): Promise<ChannelView> {
  const { id } = await getChannel(given)
  await readDatabase((db) => discard(db, id, Date.now()))
  return getChannel(id)
}

function viewDelivery({ id, channel, state, notice, queuedAt, finishedAt, attempts, error }: Delivery): DeliveryView {
  const { kind, severity, stakes, title } = notice
  return { id: String(id), channel, state, kind, severity, stakes, title, queuedAt, finishedAt, attempts, error }
}

export async function listDeliveries(query: DeliveryFilter & Paging): Promise<Page<DeliveryView>> {
  const rows = await readDatabase((db) => selectDeliveries(db, { ...query, ...sliceOf(query) }))
  return pageOf(rows.map(viewDelivery), query, ({ id }) => id)
}

async function getDelivery(id: string): Promise<Delivery> {
  const found = /^[1-9]\d{0,14}$/.test(id) && (await readDatabase((db) => findDelivery(db, Number(id))))
  if (found) return found
  throw new TowerError('not-found', 'DELIVERY_NOT_FOUND', `There is no delivery ${quote(id)}.`)
}

async function getUnsent(id: string): Promise<Delivery> {
  const delivery = await getDelivery(id)
  if (delivery.state !== 'sent') return delivery
  throw new TowerError('conflict', 'DELIVERY_SENT', `Delivery ${id} has been sent already.`)
}

export async function retryDelivery(id: string): Promise<DeliveryView> {
  const delivery = await getUnsent(id)
  await retry(await requireSetUp(delivery.channel), delivery)
  return viewDelivery(await getDelivery(id))
}

export async function discardDelivery(id: string): Promise<DeliveryView> {
  const delivery = await getUnsent(id)
  await readDatabase((db) => discard(db, delivery.channel, Date.now(), delivery))
  return viewDelivery(await getDelivery(id))
}
