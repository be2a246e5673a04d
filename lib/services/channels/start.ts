import { pruneApprovals } from '@/db/queries/approvals'
import { reopenChannel } from '@/db/queries/channels'
import { pruneDeliveries } from '@/db/queries/deliveries'
import { CHANNEL_NAMES, CHANNELS } from '@/lib/core/channel'
import { DAY_MS } from '@/lib/core/time'
import type { Background } from '@/lib/services/background/background'
import { readDatabase } from '@/lib/services/engine'
import { repeatOnNews } from '@/lib/services/on-news'
import type { Channel, Clock } from './channel'
import { Courier } from './courier'
import { routeAlerts } from './routing'
import { type ChannelSettings, readChannelSettings } from './settings'
import { TelegramBot } from './telegram/bot'
import { TelegramChannel } from './telegram/channel'
import { WebhookChannel } from './webhook'
import { XChannel } from './x/channel'

const ROUTE_PAUSE_MS = 500
const SEND_PAUSE_MS = 250
const POLL_PAUSE_MS = 100
const TIDY_PAUSE_MS = 60_000
/** Of each channel. */
const FINISHED_KEPT = 1000
const APPROVALS_KEPT_MS = 7 * DAY_MS

/** Those that are set up. None contacts its service before it has something to send. */
export function openChannels({ telegram, webhook, x, publicUrl }: ChannelSettings, clock: Clock): Channel[] {
  return [
    telegram?.chat ? new TelegramChannel({ ...telegram, chat: telegram.chat }, publicUrl, clock) : null,
    webhook && new WebhookChannel(webhook, publicUrl, clock),
    x && new XChannel(x, clock),
  ].filter((channel) => channel !== null)
}

/** What is still to be sent is never dropped. */
export function tidyOutbox(now: number): Promise<void> {
  return readDatabase(async (db) => {
    for (const channel of CHANNELS) await pruneDeliveries(db, channel, FINISHED_KEPT)
    await pruneApprovals(db, now - APPROVALS_KEPT_MS)
  })
}

function startCourier(background: Background, channel: Channel, clock: Clock): void {
  const courier = new Courier(channel, background, clock)
  let isReopened = false
  background.repeat(`Alerts by ${CHANNEL_NAMES[channel.id]}`, SEND_PAUSE_MS, async () => {
    // Settings are mended by a restart, so each start gives a blocked channel one more try.
    if (!isReopened) await readDatabase((db) => reopenChannel(db, channel.id, { backOff: false }))
    isReopened = true
    await courier.deliver()
  })
}

export function startChannels(background: Background, clock: Clock = Date.now): void {
  const settings = readChannelSettings(background.env)
  const channels = openChannels(settings, clock)
  const setUp = channels.map(({ id }) => id)
  repeatOnNews(background, { name: 'Routing alerts', pauseMs: ROUTE_PAUSE_MS, topics: ['alerts'] }, async () => {
    for (let more = true; more && !background.signal.aborted; ) more = await routeAlerts(setUp, clock())
    return false
  })
  background.repeat('Tidying the outbox', TIDY_PAUSE_MS, () => tidyOutbox(clock()))
  for (const channel of channels) startCourier(background, channel, clock)
  if (!settings.telegram) return
  const bot = new TelegramBot(settings.telegram, background, clock)
  background.repeat('Telegram commands', POLL_PAUSE_MS, () => bot.poll())
  background.repeat('Retiring Telegram’s buttons', TIDY_PAUSE_MS, () => bot.retireDeadButtons())
}
