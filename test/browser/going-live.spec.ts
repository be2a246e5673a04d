import type { Page } from '@playwright/test'
import { startWorld, type World, type WorldSetup } from '../fakes/polymarket/world'
import { basic, PASSWORD, sendTo } from '../support/sign-in'
import { startTower } from '../support/tower'
import { audit } from './audit'
import { test as base, expect, REFUSED, region, toast } from './fixtures'
import { injectWallet, signInWithWallet } from './injected-wallet'

/** Late in a calm window, where `time-decay` bids. */
const LATE: WorldSetup = { elapsedMs: 3_600_000, leftMs: 1_800_000 }

const test = base.extend<{ open: (env: 'env' | 'urls') => Promise<{ world: World; url: string }> }>({
  open: async ({ allowedErrors }, use) => {
    allowedErrors.push(REFUSED)
    const world = await startWorld(LATE)
    const spot = setInterval(() => world.services.binance.quote('BTC', 60_000), 250)
    let stop = async (): Promise<unknown> => null
    await use(async (env) => {
      const settings = { TOWER_PASSWORD: PASSWORD, TOWER_WINDOWS: '15m', TOWER_DEMO_MINUTES: '5' }
      const tower = await startTower({ env: { ...world[env], ...settings } })
      stop = tower.stop
      return { world, url: tower.url }
    })
    allowedErrors.push(/Failed to load resource/)
    clearInterval(spot)
    await stop()
    await world.stop()
    expect([world.violations(), world.matching.open]).toEqual([[], []])
  },
})

async function createRealDesk(page: Page) {
  await page.getByRole('button', { name: 'Create a real desk' }).click()
  const dialog = page.getByRole('dialog', { name: 'Trade real money' })
  await dialog.getByRole('textbox', { name: 'Daily loss limit' }).fill('$50')
  await dialog.getByRole('button', { name: 'Create real desk' }).click()
  await expect(dialog.getByRole('alert')).toContainText('must be the words “trade real money”')
  await dialog.getByRole('textbox', { name: 'Confirmation' }).fill('trade real money')
  await page.keyboard.press('Enter')
  await expect(page.getByRole('banner')).toContainText('Real money')
  await expect(region(page, 'Polymarket account')).toContainText('Cash on chain$1,000.00')
}

async function typeBuy(page: Page, dollars: string) {
  await region(page, 'Market').getByRole('link', { name: 'Trade' }).click()
  await region(page, 'Ticket').getByRole('textbox', { name: 'Amount' }).fill(dollars)
}

test('with no key on the server, a trader signs in, goes live, trades and approves a proposal in their wallet', async ({
  page,
  open,
}) => {
  const { world, url } = await open('urls')
  const wallet = await injectWallet(page, world.key)
  await sendTo(url)('POST', '/wallets', { address: wallet.address, role: 'trader' }, basic())
  await signInWithWallet(page, `${url}/settings`)
  await page.getByRole('button', { name: 'Run the checks' }).click()
  await expect(page.getByRole('listitem', { name: 'Credentials' })).toContainText('Polymarket accepts them')
  expect(wallet.chainId()).toBe(137)
  await createRealDesk(page)

  await sendTo(url)(
    'PATCH',
    '/config?desk=real',
    { strategies: { 'time-decay': { enabled: true, mode: 'advisory' } } },
    basic(),
  )
  await expect(region(page, 'Proposals')).toContainText('Exits need your signature too')
  await expect(region(page, 'Proposals')).toContainText(/Late in a calm window.*Expires in 0:/)
  expect(world.venue.posted).toEqual([])
  await page.getByRole('button', { name: 'Approve and sign' }).click()
  await expect(toast(page, 'Approved: 2 orders sent')).toBeVisible()
  await expect.poll(() => world.matching.open).toHaveLength(2)
  await sendTo(url)('PATCH', '/config?desk=real', { strategies: { 'time-decay': { enabled: false } } }, basic())
  await expect.poll(() => world.matching.open).toEqual([])

  await typeBuy(page, '5.20')
  await page.getByRole('button', { name: 'Sign and buy Up' }).click()
  await expect(region(page, 'Your positions')).toContainText('10 Up at 52¢10 sellable · $0.12 in fees')
  expect(wallet.typedData().at(-1)).toMatchObject({
    primaryType: 'TypedDataSign',
    message: { contents: { makerAmount: '5200000' } },
  })
  await region(page, 'Your positions').getByRole('button', { name: 'Close' }).click()
  await expect.poll(world.holdings).toEqual(['999.3504', '0', '0'])

  await page.getByRole('link', { name: 'Treasury' }).click()
  await page.getByRole('button', { name: 'Wind-down', exact: true }).click()
  await expect(region(page, 'Preview')).toContainText('Nothing to close')
  await audit(page, 'a trader’s wind-down')
})

test('an operator mends the checklist, goes live on the server’s key, and resolves a mismatch', async ({
  page,
  open,
}) => {
  const { world, url } = await open('env')
  const { chain, funder, market } = world
  chain.approvals.clear()
  await page.request.post(`${url}/api/session`, { data: { password: PASSWORD } })
  await page.goto(`${url}/settings`)
  await page.getByRole('button', { name: 'Run the checks' }).click()
  await expect(page.getByRole('listitem', { name: 'Approvals' })).toContainText('oddstower doctor --approve')
  await expect(page.getByRole('button', { name: 'Create a real desk' })).toBeDisabled()
  chain.approveAll(funder)
  await page.getByRole('button', { name: 'Run the checks' }).click()
  await createRealDesk(page)

  await typeBuy(page, '10.40')
  await page.getByRole('button', { name: 'Review and buy Up' }).click()
  await expect(region(page, 'Ticket')).toContainText('with real money')
  expect(world.venue.posted).toEqual([])
  await page.route('**/api/geoblock', (route) => route.fulfill({ json: { blocked: true, country: 'FR' } }), {
    times: 1,
  })
  await page.getByRole('button', { name: 'Confirm and buy Up' }).click()
  await expect(region(page, 'Ticket').getByRole('alert')).toContainText('from where you are (FR)')
  await page.getByRole('button', { name: 'Review and buy Up' }).click()
  await page.getByRole('button', { name: 'Confirm and buy Up' }).click()
  await expect(region(page, 'Your positions')).toContainText('20 sellable')

  chain.credit(funder, market.assets[0], -8_000_000)
  await sendTo(url)('POST', '/reconciliation?desk=real', {}, basic())
  await expect(page.getByRole('alert').filter({ hasText: 'No entries.' })).toContainText('and the account has 12')
  await audit(page, 'a real desk')
  await page.getByRole('button', { name: 'Resolve' }).click()
  await page.getByRole('button', { name: 'Accept' }).click()
  await expect(region(page, 'Your positions')).toContainText('12 Up')
  expect(await page.content()).not.toContain(world.key.slice(2))
})

test('applying a run to a real desk says so, and leaves its limits and switches alone', async ({ page, open }) => {
  const { url } = await open('env')
  const call = async (path: string, data?: object) =>
    (await page.request.fetch(`${url}/api/${path}`, { method: data ? 'POST' : 'GET', data })).json()
  await page.request.post(`${url}/api/session`, { data: { password: PASSWORD } })
  await page.goto(`${url}/settings`)
  await page.getByRole('button', { name: 'Run the checks' }).click()
  await createRealDesk(page)
  const before = await call('config?desk=real')
  const { id } = (await call('tapes')).data.find(({ desk }: { desk: string }) => desk === 'demo')
  const params = { ...before.strategies.momentum.params, threshold: 9 }
  const run = await call('lab/runs', { tapes: [{ id }], strategies: { momentum: params }, risk: { dailyLoss: '500' } })

  await page.goto(`${url}/lab/runs/${run.id}?desk=real`)
  await page.getByRole('button', { name: 'Apply to desk' }).click()
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText(/trades real money.*made-up markets/)
  await page.getByRole('button', { name: 'Apply 1 change with real money' }).click()
  await expect(toast(page, '1 change applied')).toBeVisible()
  expect(await call('config?desk=real')).toEqual({
    version: before.version + 1,
    strategies: { ...before.strategies, momentum: { ...before.strategies.momentum, params } },
    risk: before.risk,
  })
})
