import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Page } from '@playwright/test'
import { startKalshi } from '../fakes/kalshi/world'
import { startIdleServices } from '../fakes/services'
import { PASSWORD } from '../support/sign-in'
import { EMPTY_DEMO, scratchFolder, startTower, type Tower } from '../support/tower'
import { audit } from './audit'
import { test as base, card, expect, region } from './fixtures'
import { hydrated } from './hydrated'

/** An hour at 49 to 51 cents. With no spot, no strategy trades it. */
function writeStillTape(folder: string) {
  const t = Date.UTC(2026, 0, 5, 12)
  const outcomes = ['Up', 'Down'].map((name) => ({ name, assetId: name }))
  const terms = { opensAt: t, closesAt: t + 7_200_000, tick: '0.01', minShares: '5', fee: { rate: '0', exponent: 1 } }
  const market = { t, type: 'market', venue: 'polymarket', id: 'm', slug: 'm', question: 'Still?', outcomes, ...terms }
  const levels = { bids: [{ price: '0.49', size: '500' }], asks: [{ price: '0.51', size: '500' }] }
  const books = Array.from({ length: 3600 }, (_, second) => ({
    t: t + second * 1000,
    type: 'frame',
    feed: 'polymarket',
    data: { event_type: 'book', market: 'm', asset_id: 'Up', ...levels },
  }))
  const file = join(folder, 'still.jsonl')
  const lines = [{ tape: 1, title: 'Still', origin: 'simulated' }, market, ...books]
  writeFileSync(file, lines.map((line) => `${JSON.stringify(line)}\n`).join(''))
  return file
}

const test = base.extend<object, { own: Tower & { kalshi: Awaited<ReturnType<typeof startKalshi>> } }>({
  own: [
    async ({ browser: _ }, use) => {
      const folder = scratchFolder()
      const [services, kalshi] = await Promise.all([startIdleServices(), startKalshi()])
      const env = { ...EMPTY_DEMO, ...services.env, ...kalshi.env, TOWER_PASSWORD: PASSWORD, TOWER_WINDOWS: '15m' }
      const tower = await startTower({ args: ['--tape', writeStillTape(folder)], env })
      await use({ ...tower, kalshi })
      await tower.stop()
      await Promise.all([services.stop(), kalshi.stop()])
      rmSync(folder, { recursive: true })
    },
    { scope: 'worker', timeout: 600_000 },
  ],
})

async function signIn(page: Page, { url }: Tower, desk: string) {
  await page.request.post(`${url}/api/session`, { data: { password: PASSWORD } })
  return async (path: string, data?: object) =>
    (await page.request.fetch(`${url}/api/${path}`, { method: data ? 'POST' : 'GET', params: { desk }, data })).json()
}

const field = (page: Page, name: string) => region(page, 'New wind-down').getByLabel(name, { exact: true })
const banner = (page: Page) => page.getByRole('alert').filter({ hasText: 'Winding down' })

async function startWindDown(page: Page, scope: string) {
  await region(page, 'New wind-down')
    .getByRole('button', { name: `Wind down ${scope}` })
    .click()
  await page.getByRole('dialog').getByRole('button', { name: 'Start' }).click()
}

test('a wind-down is previewed, called off from another page, and then run to its report', async ({ page, own }) => {
  const call = await signIn(page, own, own.desk)
  const buy = (price: string) => call('orders', { market: 'm', outcome: 'Up', side: 'buy', price, shares: '10' })
  await expect.poll(async () => (await call('markets')).data[0]?.outcomes[0].bid).toBe('0.49')
  await buy('0.51')
  await buy('0.3')
  await page.goto(`${own.url}/?desk=${own.desk}`)
  await hydrated(page)
  await card(page, 'Maker').getByRole('link', { name: 'Wind down' }).click()
  await expect(field(page, 'What to wind down')).toHaveValue('maker')
  await expect(region(page, 'Preview')).toContainText('Nothing to close')
  await expect(region(page, 'Total')).toContainText(/Simulated money\$999\.80Cash\$994\.90.*Positions\$4\.90/)

  await field(page, 'What to wind down').selectOption('')
  await expect(region(page, 'Preview')).toContainText(/bring back\$4\.90.*Orders to cancel1frees \$3\.00.*10 Up/)
  await field(page, 'Floor').fill('100')
  await expect(region(page, 'New wind-down').getByRole('alert')).toContainText('from 0% to 99%')
  await field(page, 'Floor').fill('10')
  await field(page, 'Time to call it off').fill('300')
  await startWindDown(page, 'the desk')
  await page.getByRole('navigation', { name: 'Pages' }).getByRole('link', { name: 'Tower' }).click()
  await expect(card(page, 'Maker')).toContainText('About to wind down')
  await expect(banner(page)).toContainText(/starts in \d:\d\d/)
  await banner(page).getByRole('button', { name: 'Call off' }).click()
  await expect(banner(page)).toBeHidden()
  expect(await call('tower')).toMatchObject({ positions: [{ shares: '10' }], orders: [{ price: '0.3' }] })

  await card(page, 'Maker').getByRole('link', { name: 'Wind down' }).click()
  await field(page, 'What to wind down').selectOption('')
  await field(page, 'Time to call it off').fill('0')
  await startWindDown(page, 'the desk')
  const panel = region(page, 'Wind-down of the desk')
  await expect(panel.locator('[aria-current=step]')).toContainText('Close positions0 of 1 closed')
  await audit(page, 'a wind-down')
  await panel.getByRole('button', { name: 'Go to emergency' }).click()
  await page.getByRole('dialog').getByRole('button', { name: 'Sell now' }).click()
  await expect(panel).toContainText(/Finished.*Recovered\$4\.90.*Against cost−\$0\.20LeftNothingOrders cancelled1/)
  await expect(region(page, 'Past wind-downs').getByRole('listitem')).toContainText([/\$4\.90Finished/, 'Called off'])

  await panel.getByRole('button', { name: 'Resume trading' }).click()
  await expect(panel).toBeHidden()
  expect(await call('tower')).toMatchObject({ desk: { state: 'active', cash: '999.8' }, positions: [], orders: [] })
})

test('with real money, nothing starts until a word has been typed', async ({ page, own }) => {
  const call = await signIn(page, own, 'real')
  const desk = { execution: 'real', accounts: [{ venue: 'kalshi' }], dailyLoss: '50', confirm: 'trade real money' }
  expect(await call('desks', desk)).toMatchObject({ id: 'real' })
  await page.setViewportSize({ width: 390, height: 800 })
  await page.goto(`${own.url}/treasury?desk=real&tab=wind-down`)
  await hydrated(page)
  await expect(region(page, 'Total')).toContainText(/Real money\$1,000\.00.*Kalshi \$1,000\.00/)
  await field(page, 'Time to call it off').fill('300')
  await startWindDown(page, 'the desk')
  const dialog = page.getByRole('dialog')
  await expect(dialog).toContainText(/Real money.*Confirmation must be the word “sell”/)
  expect((await call('wind-downs')).data).toEqual([])
  await dialog.getByLabel('Confirmation').fill('Sell')
  await page.keyboard.press('Enter')
  await expect(banner(page).getByRole('button', { name: 'Call off' })).toBeInViewport({ ratio: 1 })
  expect(await page.locator('html').evaluate((html) => html.scrollWidth - html.clientWidth)).toBe(0)
  expect(own.kalshi.violations()).toEqual([])
})
