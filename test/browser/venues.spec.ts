import type { Page } from '@playwright/test'
import { HOSTILE } from '../fakes/general-markets'
import { archiveLiveDesks, expect, region, test, toast } from './fixtures'

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true })
const heading = (page: Page) => page.getByRole('heading', { level: 1 })

test.afterEach(async ({ page, demo }) => {
  await page.close()
  await archiveLiveDesks(demo)
})

test('at 390 px a Kalshi desk is made, and takes a market of Kalshi and one of Limitless', async ({
  page,
  demo,
  venues: { kalshi, limitless },
}) => {
  kalshi.list('hostile', HOSTILE)
  limitless.list('hostile', HOSTILE)
  const race = limitless.listEvent('race', ['Ada', 'Bo'])
  await page.setViewportSize({ width: 390, height: 800 })
  const main = page.getByRole('main')
  async function check(text: string | RegExp) {
    await expect(main).toContainText(text)
    await expect(page.getByRole('status', { name: 'Loading' })).toHaveCount(0)
    await expect(main.locator('img, b, i, script')).toHaveCount(0)
    expect(await page.locator('html').evaluate((html) => html.scrollWidth - html.clientWidth), page.url()).toBe(0)
  }

  await page.goto(demo.url('/settings'))
  await button(page, 'New desk').click()
  await page.getByRole('checkbox', { name: 'Kalshi' }).check()
  await page.getByRole('checkbox', { name: 'Polymarket' }).uncheck()
  await button(page, 'Create desk').click()
  await expect(region(page, 'Market')).toContainText(/Polled <?\d+s ago/)
  await check('BTC price up')

  const whose = (name: string) => page.getByRole('group', { name: 'Whose markets' }).getByRole('button', { name })
  await page.goto(page.url().replace('/?', '/markets?'))
  await expect(whose('Kalshi')).toHaveAttribute('aria-pressed', 'true')
  for (const venue of ['Kalshi', 'Limitless']) {
    await whose(venue).click()
    await expect(whose(venue)).toHaveAttribute('aria-pressed', 'true')
    await check('<img src=x')
    await page.getByRole('article').getByRole('link', { name: '<img src=x' }).click()
    await expect(page.getByRole('table', { name: 'Bids' })).toContainText('29¢')
    await expect(region(page, 'Rules')).toContainText('On 100 shares at 50¢ a taker pays')
    await button(page, 'Watch').click()
    await button(page, 'Add to desk').click()
    await expect(toast(page, 'Added 1 market').first()).toBeVisible()
    await expect(region(page, 'Ticket')).toContainText('34¢')
    await check(venue === 'Kalshi' ? /KalshiOpen.*Polled <?\d+s ago/ : 'LimitlessOpen')
    await main.getByRole('link', { name: 'Markets' }).click()
  }

  await button(page, 'This desk').click()
  await expect(page.getByRole('article')).toHaveCount(3)
  await check(/Kalshi.*Limitless/)
  await button(page, 'Watchlist').click()
  await expect(region(page, 'Watchlist').getByRole('listitem')).toHaveText([/Limitless/, /Kalshi/])
  await check('<img src=x')
  await region(page, 'Watchlist').getByRole('link').first().click()
  await button(page, 'Remove from desk').click()
  await expect(button(page, 'Add to desk')).toBeVisible()

  await main.getByRole('link', { name: 'Markets' }).click()
  await page.getByRole('searchbox').fill(race.link)
  await page.getByRole('searchbox').press('Enter')
  await expect(heading(page)).toHaveText('race')
  await button(page, 'Add all 2 to this desk').click()
  await expect(region(page, 'Outcomes').getByText('On desk')).toHaveCount(2)
})
