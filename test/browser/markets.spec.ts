import type { Page } from '@playwright/test'
import { assetsOf, gammaRow } from '../fakes/gamma'
import { HOSTILE, listGeneralMarkets } from '../fakes/general-markets'
import { archiveLiveDesks, card, expect, REFUSED, region, test, toast, undo } from './fixtures'
import { HOSTILE_TITLE } from './quiet-tape'

const RACE = 'Who will be mayor?'
const searchBox = (page: Page) => page.getByRole('searchbox', { name: 'Search markets' })
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true })
const heading = (page: Page) => page.getByRole('heading', { level: 1 })

// An earlier test may have stopped the fakes.
test.beforeAll(async ({ services: { gamma, clob, dataApi } }) => {
  for (const server of [gamma, clob, dataApi]) await server.stop().then(() => server.start())
})

test.beforeEach(({ services }) => void listGeneralMarkets(services, 26))

test.afterEach(async ({ page, demo, services }) => {
  await page.close()
  services.gamma.refuseWith = null
  await archiveLiveDesks(demo)
})

test('the demo desk’s markets are narrowed, watched and opened, with Polymarket left alone', async ({
  page,
  demo,
  services,
}) => {
  const browsed = () => services.gamma.requests.filter(({ pathname }) => pathname !== '/markets/keyset').length
  const before = browsed()
  await page.goto(demo.url('/markets'))
  await expect(page.getByRole('main').getByText('Simulated', { exact: true })).toBeVisible()
  await button(page, 'Several outcomes').click()
  await expect(page).toHaveURL(/tag=several-outcomes/)
  await expect(page.getByRole('article').first().getByRole('listitem')).toHaveCount(4)
  await searchBox(page).fill('no such words')
  await button(page, 'Clear filters').click()
  await expect(searchBox(page)).toHaveValue('')

  await page.goto(demo.url('/markets', 'q=bitcoin+up+or+down&sort=newest'))
  const title = await page.getByRole('article').nth(1).getByRole('heading').innerText()
  await button(page, `Watch: ${title}`).click()
  await button(page, 'Watchlist').click()
  await region(page, 'Watchlist').getByRole('link', { name: title }).press('Enter')
  await expect(heading(page)).toHaveText(title)
  await expect(button(page, 'Watch')).toHaveAttribute('aria-pressed', 'true')
  await expect(region(page, 'Rules')).toContainText('This market is simulated')
  await expect(page.getByRole('table', { name: 'Prints' })).toContainText('Bought')
  await expect(region(page, 'Ticket')).toBeVisible()
  expect(browsed()).toBe(before)
})

test('Polymarket is paged, searched and sorted, and the URL keeps the filters', async ({ page, demo }) => {
  await page.goto(demo.url('/markets'))
  await page.getByRole('group', { name: 'Whose markets' }).getByRole('button', { name: 'Polymarket' }).click()
  await expect(card(page, RACE)).toContainText('BoYes55¢')
  await expect(page.getByRole('article')).toHaveCount(24)
  await button(page, 'Show more').click()
  await expect(page.getByRole('article')).toHaveCount(30)
  await page.getByLabel('Sort by').selectOption('Total volume')
  await expect(page.getByRole('article').first()).toContainText('Owls vs. Foxes')
  await button(page, 'Politics').click()
  await searchBox(page).fill('bridge')
  await expect(page).toHaveURL(/q=bridge/)
  await page.reload()
  await expect(page.getByRole('article')).toHaveText([/bridge.*Was due/])
  await expect(searchBox(page)).toHaveValue('bridge')
})

test('a pasted link opens its market, which goes onto a new live desk and off again', async ({
  page,
  context,
  demo,
  allowedErrors,
}) => {
  allowedErrors.push(REFUSED)
  await page.goto(demo.url('/markets'))
  await searchBox(page).fill('https://other.example/event/who-will-be-mayor')
  await searchBox(page).press('Enter')
  await expect(page.getByRole('main').getByRole('alert')).toContainText('Only links to Polymarket, Kalshi or Limitless')

  await context.grantPermissions(['clipboard-write'])
  await page.evaluate(() =>
    navigator.clipboard.writeText('https://polymarket.com/es/event/who-will-be-mayor/mayor-bo?tid=7'),
  )
  await searchBox(page).clear()
  await searchBox(page).press('ControlOrMeta+v')
  await expect(heading(page)).toHaveText('Will Bo be mayor?')
  const bids = page.getByRole('table', { name: 'Bids' }).locator('tbody tr')
  await expect(bids).toHaveCount(12)
  await expect(bids.nth(1)).toHaveText('53¢140$128')
  await button(page, 'Whole book').click()
  await expect(bids).toHaveCount(20)
  await region(page, 'Price').getByRole('button', { name: 'No', exact: true }).click()
  await expect(bids.first()).toContainText('44¢')
  await expect(region(page, 'Price').locator('.recharts-area-curve')).toBeVisible()

  await button(page, 'Add to desk').click()
  await button(page, 'A new paper desk').click()
  await expect(page).toHaveURL(/desk=live/)
  await expect(region(page, 'Ticket')).toBeVisible()
  await button(page, 'Remove from desk').click()
  await expect(button(page, 'Add to desk')).toBeVisible()
  await undo(page, 'Removed from the desk')
  await expect(region(page, 'Ticket')).toBeVisible()

  await page.getByRole('link', { name: RACE }).click()
  await button(page, 'Add the other 2 to this desk').click()
  await expect(toast(page, 'Added 2 markets')).toBeVisible()
  await expect(region(page, 'Outcomes').getByText('On desk')).toHaveCount(3)
})

test('a short market that resolves while its page is open gives its result and the next', async ({
  page,
  demo,
  services,
  tower,
}) => {
  const start = Math.floor(Date.now() / 3_600_000) * 3_600_000
  // The desk asks for these two slugs even if the hour turns before it looks.
  const [ending, next] = [start, start + 3_600_000].map((slot, index) => {
    const opensAt = start - 3_600_000 + index * 1000
    const row = gammaRow(`eth-updown-1h-${slot / 1000}`, opensAt, opensAt + 3 * 3_600_000)
    services.clob.quote(assetsOf(services.gamma.list(row)), 48, 52)
    return row
  })
  const { id } = await demo.call('desks', 'POST', { data: 'live', series: { coins: ['ETH'], windows: ['1h'] } })
  await page.goto(`${tower.url}/?desk=${id}`)
  await region(page, 'Market').getByRole('link', { name: 'Trade' }).click()
  await expect(heading(page)).toHaveText(ending.question)
  await expect(page.getByRole('table', { name: 'Bids' })).toContainText('48¢')
  services.clob.publish({
    event_type: 'market_resolved',
    assets_ids: assetsOf(ending),
    winning_asset_id: assetsOf(ending)[1],
  })
  await expect(page.getByText('This market has resolved: Down won.')).toBeVisible()
  await expect(region(page, 'Ticket')).toHaveCount(0)
  await page.getByRole('link', { name: 'Open the next market' }).click()
  await expect(heading(page)).toHaveText(next.question)
  await expect(region(page, 'Desk status')).toContainText(next.question)
})

test('the page says what it cannot reach, and recovers', async ({ page, demo, services, allowedErrors }) => {
  allowedErrors.push(/status of 503/)
  services.gamma.refuseWith = 502
  await page.goto(demo.url('/markets', 'source=polymarket&q=owls'))
  await expect(page.getByRole('main')).toContainText(`market list at ${new URL(services.gamma.httpUrl).host}`)
  services.gamma.refuseWith = null
  await button(page, 'Try now').click()
  await expect(card(page, 'Owls vs. Foxes')).toBeVisible()
})

test('at 390 and 1440 px hostile titles stay text, and nothing scrolls sideways', async ({ page, desk }) => {
  async function check(text: string) {
    for (const width of [390, 1440]) {
      await page.setViewportSize({ width, height: 800 })
      await expect(page.getByRole('main')).toContainText(text)
      await expect(page.getByRole('status', { name: 'Loading' })).toHaveCount(0)
      await expect(page.getByRole('main').locator('img, b, i, script')).toHaveCount(0)
      expect(await page.locator('html').evaluate((html) => html.scrollWidth - html.clientWidth), page.url()).toBe(0)
    }
  }
  await page.goto(desk.url('/markets'))
  await check(HOSTILE_TITLE)
  await page.getByRole('article').getByRole('link').click()
  await expect(region(page, 'Ticket')).toBeVisible()
  await check('Tick1¢')
  for (const path of ['/markets', '/markets/events/hostile-title', '/markets/hostile-title']) {
    await page.goto(desk.url(path, 'source=polymarket'))
    await check(HOSTILE)
  }
  await expect(region(page, 'Rules')).toContainText('<script>alert(1)</script>')
})
