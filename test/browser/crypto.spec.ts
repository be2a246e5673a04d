import { CMC_KEY, FakeCoinMarketCap } from '../fakes/coinmarketcap'
import { listPriceTargets } from '../fakes/price-targets'
import { startIdleServices } from '../fakes/services'
import { EMPTY_DEMO, startTower } from '../support/tower'
import { audit } from './audit'
import { test as base, expect, REFUSED, region, undo } from './fixtures'

const test = base.extend<{ intel: string }>({
  intel: [
    async ({ page }, use) => {
      const [fakes, cmc] = [await startIdleServices(), await new FakeCoinMarketCap().start()]
      listPriceTargets(fakes, Date.now())
      cmc.faults = { altcoin: 1006 }
      const env = { ...EMPTY_DEMO, ...fakes.env, COINMARKETCAP_URL: cmc.httpUrl, COINMARKETCAP_API_KEY: CMC_KEY }
      const tower = await startTower({ env })
      await use(`${tower.url}/intel`)
      await page.close()
      await tower.stop()
      await Promise.all([fakes.stop(), cmc.stop()])
      expect([...fakes.violations(), ...cmc.violations]).toEqual([])
    },
    { timeout: 600_000 },
  ],
})

test('the crypto monitor is turned on, a reading corrected and undone, and markets hidden and added', async ({
  page,
  intel,
  allowedErrors,
}) => {
  allowedErrors.push(REFUSED)
  const button = (name: string) => page.getByRole('button', { name, exact: true })
  const row = (text: string) => page.getByRole('row').filter({ hasText: text })
  await page.goto(intel)
  await button('Turn on with your key').click()
  await expect(row('hit $150k')).toContainText(
    /BTC touches \$150,000 or higher.*\+50\.0%.*3 of 3.*4¢.*Possibly underpriced/,
    { timeout: 30_000 },
  )
  await expect(row('dip to')).toContainText('Not applied')
  await expect(region(page, 'Fear and greed')).toContainText('65')
  await expect(region(page, 'Altcoin season')).toContainText(/Missing.*does not include/)
  await expect(region(page, 'Credits')).toContainText(/of 14,250.*Prices every \d+ min/)
  await audit(page, 'crypto targets')

  await expect(row('all time high')).toContainText('Not read')
  await row('all time high').getByRole('button').click()
  await button('Correct').click()
  await page.getByLabel('Target', { exact: true }).fill('0,5')
  await button('Save').click()
  await expect(page.getByText('Target must be a price in dollars')).toBeVisible()
  await page.getByLabel('Target', { exact: true }).fill('120,000')
  await button('Save').click()
  await expect(region(page, 'Reading')).toContainText(/Corrected.*BTC touches \$120,000 or higher/)
  await button('Close dialog').click()
  await undo(page, 'Reading corrected')
  await expect(row('all time high')).toContainText('Not read')

  await row('reach $105,000').getByRole('button').click()
  await expect(region(page, 'Chance from volatility')).toContainText(
    /To touch.*%asked.*To finish.*daily moves on Binance/,
  )
  await expect(region(page, 'History').getByRole('listitem')).toHaveCount(3)
  await audit(page, 'a crypto target')
  await expect(page.getByRole('dialog').getByRole('button', { name: 'Halt', exact: true })).toBeVisible()
  await button('Hide').click()
  // An open dialog hides every row from a search by role.
  await expect(row('hit $150k')).toBeVisible()
  await expect(row('reach $105,000')).toHaveCount(0)

  await button('Add a market').click()
  await page.getByLabel('Polymarket link').fill('https://polymarket.com/event/ethereum-far')
  await button('Add').click()
  await expect(row('reach $5,000')).toContainText('ETH touches $5,000')
  await page.setViewportSize({ width: 390, height: 844 })
  await expect(row('hit $150k').getByText('(heuristic)')).toBeVisible()
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(390)
})
