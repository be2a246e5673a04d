import { afterEach, expect, vi } from 'vitest'
import { insertAlerts } from '@/db/queries/alerts'
import type { NewAlert } from '@/lib/core/alert'
import type { ChannelId } from '@/lib/core/channel'
import { Background } from '@/lib/services/background/background'
import { Courier } from '@/lib/services/channels/courier'
import { listChannels } from '@/lib/services/channels/manage'
import { routeAlerts } from '@/lib/services/channels/routing'
import { readChannelSettings } from '@/lib/services/channels/settings'
import { openChannels, startChannels } from '@/lib/services/channels/start'
import { readDatabase } from '@/lib/services/engine'
import { start, usedDatabase } from '@/test/engine/host/engine'
import { quietTape } from '@/test/engine/host/tapes'
import { FakeTelegram } from '@/test/fakes/telegram'
import { FakeWebhook } from '@/test/fakes/webhook'
import { FakeX } from '@/test/fakes/x'

export const NOON = Date.UTC(2026, 0, 5, 12)
export const MINUTE = 60_000
export const HOUR = 60 * MINUTE

// Hooks run last to first, so this one ends the loops before the engine's own takes their database.
const endings: (() => Promise<void>)[] = []
afterEach(async () => {
  for (const end of endings.splice(0)) await end()
})

/** A warning about a paper desk, which every private channel wants by default. */
export function alert(title: string, more: Partial<NewAlert> = {}): NewAlert {
  const about = { kind: 'feed', severity: 'warning', desk: 'live', stakes: 'paper' } as const
  return { key: `test:${crypto.randomUUID()}`, at: NOON, ...about, title, body: '', link: null, ...more }
}

export const urgent = (title: string, more: Partial<NewAlert> = {}) => alert(title, { severity: 'urgent', ...more })
export const raise = (...alerts: NewAlert[]) => readDatabase((db) => insertAlerts(db, alerts))

/** An engine with one quiet desk, and fakes of the channels, of which `setUp` are in the settings. The test moves the clock. */
export async function channelsRig(setUp: ChannelId[], more: Record<string, string> = {}) {
  let now = NOON
  const clock = () => now
  const fakes = { telegram: new FakeTelegram(), webhook: new FakeWebhook(), x: new FakeX() }
  const env: Record<string, string> = {}
  for (const [id, fake] of Object.entries(fakes)) {
    Object.assign(await fake.start(), { clock })
    const isSetUp = setUp.includes(id as ChannelId)
    for (const [name, value] of Object.entries(fake.env)) env[name] = isSetUp ? value : ''
  }
  Object.assign(env, { TELEGRAM_USER_IDS: '', TOWER_PUBLIC_URL: '' }, more)
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value)

  const [database, tape] = [await usedDatabase(), quietTape()]
  const api = await start(database, tape)
  const reports: string[] = []
  const backgrounds: Background[] = []
  function newBackground(confirm?: Background['confirm']) {
    backgrounds.push(new Background(env, (line) => reports.push(line), confirm))
    return backgrounds[backgrounds.length - 1]
  }
  endings.push(async () => {
    await Promise.all(backgrounds.map((background) => background.stop()))
    await Promise.all(Object.values(fakes).map((fake) => fake.stop()))
    expect(Object.values(fakes).flatMap((fake) => fake.violations)).toEqual([])
  })

  /** New each time, so that nothing carries over but what is stored. */
  const couriers = () =>
    openChannels(readChannelSettings(env), clock).map((one) => new Courier(one, newBackground(), clock))
  return {
    ...fakes,
    api,
    env,
    clock,
    database,
    reports,
    couriers,
    newBackground,
    restartEngine: () => start(database, tape),
    view: async (id: ChannelId) => (await listChannels(now)).filter((channel) => channel.id === id)[0],
    pass(ms: number) {
      now += ms
    },
    /** Moves the clock, then routes and sends all that is due. */
    async runAfter(ms: number) {
      now += ms
      while (await routeAlerts(setUp, now));
      for (const courier of couriers()) await courier.deliver()
    },
    /** The real loops, as a tower starts them. */
    startLoops() {
      const background = newBackground()
      startChannels(background, clock)
      return background
    },
  }
}
