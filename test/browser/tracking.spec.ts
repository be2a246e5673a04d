import { HOSTILE, listGeneralMarkets } from '../fakes/general-markets'
import { startFakeServices } from '../fakes/services'
import { FakeActivity } from '../fakes/wallets/activity'
import { marketOf, matchAt, OTHER, WHALE } from '../fakes/wallets/matches'
import { FakePolynode, POLYNODE_KEY } from '../fakes/wallets/polynode'
import { EMPTY_DEMO, startTower } from '../support/tower'
import { audit } from './audit'
import { test as base, deskApi, expect, region } from './fixtures'

async function startWorld() {
  const services = await startFakeServices()
  const [polymarket, polynode] = [await new FakeActivity().start(), await new FakePolynode().start()]
  const sources = { POLYMARKET_DATA_URL: polymarket.httpUrl, POLYNODE_WS_URL: polynode.wsUrl }
  const tower = await startTower({
    env: { ...EMPTY_DEMO, ...services.env, ...sources, POLYNODE_API_KEY: POLYNODE_KEY },
  })
  return { services, polymarket, polynode, tower }
}

const test = base.extend<object, { world: Awaited<ReturnType<typeof startWorld>> }>({
  world: [
    async ({ browser: _ }, use) => {
      const { tower, ...fakes } = await startWorld()
      await use({ tower, ...fakes })
      await tower.stop()
      await Promise.all(Object.values(fakes).map((fake) => fake.stop()))
    },
    { scope: 'worker', timeout: 600_000 },
  ],
})

test('an operator follows a wallet, sees its trades, and has a paper desk copy one', async ({ page, world }) => {
  const { services, polymarket, polynode, tower } = world
  const { race, hostile } = listGeneralMarkets(services)
  const earlier = { market: marketOf(hostile), price: 0.5 }
  polymarket.list(
    matchAt(Date.now() - 600_000, earlier),
    matchAt(Date.now() - 60_000, { market: marketOf(race[1]), taker: OTHER, shares: 200_000 }),
  )
  const desk = deskApi(tower, (await deskApi(tower, 'demo').call('desks', 'POST', { data: 'live', latencyMs: 0 })).id)
  await page.goto(desk.url('/intel', 'tab=wallets'))
  await expect(region(page, 'Nothing is followed yet')).toBeVisible()
  await page.getByRole('button', { name: 'Follow a wallet' }).click()
  expect([polymarket.requests, polynode.connections]).toEqual([[], 0])
  await page.getByLabel('Address').fill(WHALE)
  await page.getByLabel('Label').fill('Whale')
  await page.keyboard.press('Enter')
  await region(page, 'Large trades').getByRole('button').click()
  await page.getByRole('button', { name: 'Follow', exact: true }).click()
  const trades = region(page, 'Their trades').getByRole('row')
  await expect(trades.filter({ hasText: HOSTILE })).toContainText('History')
  await expect(region(page, 'Sources')).toContainText('Live')

  await page.getByRole('switch', { name: 'Copy 0xabab…abab' }).click()
  await expect(region(page, 'Followed wallets')).toContainText('Copied on paper')
  const purchase = matchAt(Date.now(), { market: marketOf(race[0]), shares: 200, price: 0.31 })
  polynode.detect(purchase)
  await expect(trades.nth(1)).toContainText(/Whale.*Bought 200 Yes at 31¢.*\$62\.00Pending/)
  polynode.confirm(purchase)
  await expect(trades.nth(1)).toContainText('Confirmed')
  await expect(region(page, 'Large trades')).toContainText('$80,000.00')
  await audit(page, 'followed wallets')
  await page.setViewportSize({ width: 390, height: 844 })
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390)

  await trades.nth(1).getByRole('link').click()
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Will Ada be mayor?')
  await page.goto(desk.url())
  await expect(region(page, 'Positions')).toContainText(/20 Yes.*Copy.*Will Ada be mayor/)
  expect([...polymarket.violations, ...polynode.violations]).toEqual([])
  expect(tower.output()).not.toContain(POLYNODE_KEY)
})
