import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Page } from '@playwright/test'
import { EMPTY_DEMO, scratchFolder, startTower, type Tower } from '../support/tower'
import { HOSTILE_RULES, twoVenueLines } from '../support/two-venue-tape'
import { audit } from './audit'
import { test as base, deskApi, expect, region, undo } from './fixtures'

const test = base.extend<object, { twoVenues: Tower }>({
  twoVenues: [
    async ({ browser: _ }, use) => {
      const folder = scratchFolder()
      const tape = join(folder, 'two-venues.jsonl')
      const lines = [{ tape: 1, title: 'Two venues', origin: 'simulated' }, ...twoVenueLines()]
      writeFileSync(tape, lines.map((line) => `${JSON.stringify(line)}\n`).join(''))
      const tower = await startTower({ args: ['--tape', tape], env: EMPTY_DEMO })
      await use(tower)
      await tower.stop()
      rmSync(folder, { recursive: true })
    },
    { scope: 'worker', timeout: 600_000 },
  ],
})

const spread = (page: Page, text: string) =>
  page.getByRole('table', { name: 'Spreads' }).getByRole('row').filter({ hasText: text })
const rule = (page: Page, name: string) => page.getByRole('dialog').getByRole('row', { name: new RegExp(`^${name}`) })
const acceptance = (page: Page) => page.getByLabel('accept that both legs can lose')

test('an operator verifies a pair and watches it trade until it is hedged', async ({ page, twoVenues }) => {
  const desk = deskApi(twoVenues, twoVenues.desk)
  await page.goto(desk.url())
  await page.getByRole('link', { name: 'Arbitrage', exact: true }).click()
  const bitcoin = spread(page, 'Bitcoin Up or Down?')
  await expect(bitcoin).toContainText(/Not verified.*Up at 44¢No at 48¢.*20\+\$1\.00\+5\.0¢after 3¢ fees/)
  await expect(spread(page, 'Oslo')).toContainText('no book')

  await bitcoin.getByRole('button').press('Enter')
  await expect(rule(page, 'Oracle')).toHaveText('Oracle DifferentChainlinkCF Benchmarks')
  await expect(rule(page, 'Averaging')).toHaveText('Averaging DifferentThe last 60 secondsThe last 30 seconds')
  await expect(rule(page, 'Ties')).toHaveText('Ties SameUp winsYes wins')
  await expect(page.locator('mark')).toContainText(['Chainlink', '60', 'CF Benchmarks', '30'])
  await expect(page.getByRole('dialog')).toContainText(HOSTILE_RULES)
  await expect(page.locator('img, b')).toHaveCount(0)
  await expect(page.getByRole('dialog')).toContainText('A pair with different oracles can lose on both legs.')
  await audit(page, 'two markets’ rules')

  await page.getByRole('button', { name: 'Verify pair' }).click()
  await expect(acceptance(page)).toBeFocused()
  expect([(await desk.call('pairs')).data, (await desk.call('sequences')).data]).toEqual([[], []])
  await page.keyboard.press('Space')
  await page.getByRole('button', { name: 'Verify pair' }).press('Enter')

  const sequence = region(page, 'Sequences').getByRole('listitem', { name: /^Sequence/ })
  await expect(sequence).toContainText(/Hedged20 Up and 20 No.*\+\$1\.00 expected/)
  await expect(sequence).toContainText(/Bought 20 Up at 44¢.*Bought 20 No at 48¢/)
  expect(await sequence.getByRole('list', { name: 'Steps' }).getByRole('listitem').count()).toBeGreaterThan(2)
  expect((await desk.call('positions?strategy=cross-venue')).data).toMatchObject([{ shares: '20' }, { shares: '20' }])

  await region(page, 'Verified').getByRole('button', { name: 'Withdraw' }).click()
  await expect(bitcoin).toContainText('Not verified')
  await undo(page, 'Pair withdrawn')
  await expect(region(page, 'Verified').getByRole('listitem')).toContainText(/btc-updown-2h.*BTC-2H.*Series/)
  await expect(page).toHaveTitle(/Arbitrage/)
})

test('on a phone, two markets are paired by hand, and a wrong orientation is called out', async ({
  page,
  twoVenues,
}) => {
  const overflow = () =>
    page
      .locator('html, [role=dialog] > div')
      .evaluateAll((boxes) => Math.max(...boxes.map((box) => box.scrollWidth - box.clientWidth)))
  await page.setViewportSize({ width: 390, height: 800 })
  await page.goto(deskApi(twoVenues, twoVenues.desk).url('/arbitrage'))
  await expect(spread(page, 'Oslo')).toBeVisible()
  expect(await overflow()).toBe(0)
  await page.getByRole('button', { name: 'Pair by hand' }).click()
  await page.getByLabel('First market').selectOption('COLD')
  await expect(page.getByLabel('Second market').getByRole('option')).toHaveCount(3)
  await page.getByLabel('Second market').selectOption('warm')
  await page.getByRole('dialog').getByRole('button', { name: 'Compare rules' }).click()

  const dialog = page.getByRole('dialog', { name: 'Compare rules' })
  await expect(dialog).toContainText('Yes at Simulated Kalshi means No at Simulated Polymarket.')
  await expect(rule(page, 'Oracle')).toContainText('Not stated')
  await acceptance(page).check()
  await dialog.getByRole('button', { name: 'Same' }).click()
  await expect(dialog).toContainText('Their wording suggests the other orientation.')
  await expect(acceptance(page)).not.toBeChecked()
  await expect(dialog.getByRole('button', { name: 'Halt', exact: true })).toBeInViewport({ ratio: 1 })
  expect(await overflow()).toBe(0)
})
