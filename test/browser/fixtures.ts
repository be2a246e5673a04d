import { rmSync } from 'node:fs'
import { test as base, expect, type Page } from '@playwright/test'
import { DIRECTORY_VENUES, type DirectoryVenues } from '../fakes/directory-venues'
import { type FakeServices, startFakeServices } from '../fakes/services'
import { PASSWORD } from '../support/sign-in'
import { scratchFolder, startTower, type Tower } from '../support/tower'
import { BROWSER, NO_BROWSER } from './find-browser'
import { MARKET, ROUND_TRIPS, writeQuietTape } from './quiet-tape'

export { expect }

export function deskApi(tower: Tower, id: string) {
  async function call(path: string, method = 'GET', body?: unknown) {
    const url = new URL(`/api/${path}`, tower.url)
    url.searchParams.set('desk', id)
    const response = await fetch(url, {
      method,
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
    })
    return { status: response.status, ...(await response.json()) }
  }
  const buy = (terms: object) => call('orders', 'POST', { market: MARKET, outcome: 'Up', side: 'buy', ...terms })
  /** Its bids move with the tape, and at times a purchase would meet one and be refused. */
  async function stopMaker() {
    await call('config', 'PATCH', { strategies: { maker: { enabled: false } } })
    await expect.poll(async () => (await call('orders?strategy=maker&status=open')).data).toEqual([])
  }
  return {
    id,
    call,
    buy,
    stopMaker,
    url: (path = '/', query = '') => `${tower.url}${path}?desk=${id}${query && `&${query}`}`,
  }
}

export type DeskApi = ReturnType<typeof deskApi>

/** The tower is shared, and a live desk left running would go on calling its fakes during later tests. */
export async function archiveLiveDesks({ call }: DeskApi) {
  for (const { id, data, archived } of (await call('desks')).data) {
    if (data === 'live' && !archived) await call(`desks/${id}`, 'PATCH', { archived: true })
  }
}

interface Fixtures {
  /** The desk that replays the quiet tape: active, on the balanced preset, with its round trips done. */
  desk: DeskApi
  demo: DeskApi
  /** What the browser may complain of. Any other complaint, or a request to another host, fails the test. */
  allowedErrors: RegExp[]
  browserNeeded: undefined
}

export const test = base.extend<Fixtures, { tower: Tower; services: FakeServices; venues: DirectoryVenues }>({
  launchOptions: [{ executablePath: BROWSER }, { scope: 'worker' }],

  browserNeeded: [
    async ({ launchOptions }, use, info) => {
      info.skip(!launchOptions.executablePath, NO_BROWSER)
      await use(undefined)
    },
    { auto: true },
  ],

  services: [
    async ({ browser: _ }, use) => {
      const services = await startFakeServices()
      await use(services)
      await services.stop()
    },
    { scope: 'worker' },
  ],

  venues: [
    async ({ browser: _ }, use) => {
      const venues = { kalshi: await DIRECTORY_VENUES.kalshi(), limitless: await DIRECTORY_VENUES.limitless() }
      await use(venues)
      await Promise.all(Object.values(venues).map((venue) => venue.stop()))
    },
    { scope: 'worker' },
  ],

  tower: [
    async ({ services, venues }, use) => {
      const env = { ...services.env, ...venues.kalshi.urls, ...venues.limitless.urls }
      const folder = scratchFolder()
      const tower = await startTower({ args: ['--tape', writeQuietTape(folder), '--speed', '2'], env })
      // On a slow machine this tower lives long enough for a scheduled review to put runs in its lab.
      for (const id of ['demo', tower.desk]) {
        const { settings } = await deskApi(tower, id).call('advisor', 'PATCH', { scheduled: false })
        expect(settings.scheduled).toBe(false)
      }
      await use(tower)
      await tower.stop()
      rmSync(folder, { recursive: true })
    },
    { scope: 'worker', timeout: 600_000 },
  ],

  desk: async ({ tower }, use) => {
    const desk = deskApi(tower, tower.desk)
    await desk.call('resume', 'POST')
    await desk.call('config/preset', 'POST', { preset: 'balanced' })
    const trades = async () => (await desk.call('trades?strategy=manual')).data.length
    await expect.poll(trades).toBeGreaterThanOrEqual(ROUND_TRIPS)
    await use(desk)
  },

  demo: ({ tower }, use) => use(deskApi(tower, 'demo')),

  allowedErrors: [
    async ({ page }, use) => {
      const allowed: RegExp[] = []
      const errors: string[] = []
      page.on('pageerror', (error) => errors.push(error.message))
      page.on('console', (line) => {
        if (['error', 'warning'].includes(line.type())) errors.push(`${line.text()} at ${line.location().url}`)
      })
      page.on('request', (request) => new URL(request.url()).hostname !== '127.0.0.1' && errors.push(request.url()))
      await use(allowed)
      expect(errors.filter((error) => !allowed.some((pattern) => pattern.test(error)))).toEqual([])
    },
    { auto: true },
  ],
})

/** Adds a second tower, which has a password and only the demo desk. */
export const guardedTest = test.extend<object, { guarded: Tower }>({
  guarded: [
    async ({ services }, use) => {
      const tower = await startTower({ env: { ...services.env, TOWER_PASSWORD: PASSWORD, TOWER_DEMO_MINUTES: '6' } })
      await use(tower)
      await tower.stop()
    },
    { scope: 'worker', timeout: 600_000 },
  ],
})

/** The browser logs a line for each request that the tower refuses. */
export const REFUSED = /status of 4\d\d/

export const region = (page: Page, name: string) => page.getByRole('region', { name, exact: true })
export const card = (page: Page, name: string) => page.getByRole('article', { name, exact: true })
export const toast = (page: Page, text: string) => page.locator('[data-sonner-toast]').filter({ hasText: text })
export const undo = (page: Page, text: string) => toast(page, text).getByRole('button', { name: 'Undo' }).click()
