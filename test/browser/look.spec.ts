import { expect, region, test } from './fixtures'
import { hydrated } from './hydrated'
import { HOSTILE_TITLE } from './quiet-tape'

test('a hostile market title stays text wherever it is shown', async ({ page, desk }) => {
  await page.goto(desk.url())
  for (const name of ['Desk status', 'Market', 'Open orders', 'Log']) {
    await expect(region(page, name)).toContainText(HOSTILE_TITLE)
  }
  await expect(page.getByRole('note')).toContainText('<i>Quiet</i> tape')
  await region(page, 'Log').getByRole('row').nth(1).click()
  await expect(page.getByRole('dialog')).toContainText(HOSTILE_TITLE)
  await expect(page.locator('img, b, i')).toHaveCount(0)
  await expect(page).toHaveTitle('Oddstower')
})

test('the page is dark until light is asked for, and remembers that', async ({ page, desk }) => {
  await page.emulateMedia({ colorScheme: 'light' })
  await page.goto(desk.url())
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark')
  await hydrated(page)
  await page.getByRole('button', { name: 'Switch to the light theme' }).click()
  await page.goto(desk.url('/settings'))
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'light')
})

test('from 390 to 1440 px nothing scrolls sideways and Halt stays in reach', async ({ page, desk }) => {
  for (const [url, lastToLoad] of [
    [desk.url('/', 'tune=maker'), page.getByRole('table', { name: 'Trades' })],
    [desk.url('/', 'log=decisions&decision=1'), region(page, 'What the desk knew')],
    [desk.url('/settings'), page.getByText('In force', { exact: true })],
    [desk.url('/treasury'), region(page, 'Suggested rebalance')],
    [desk.url('/treasury', 'tab=uniswap'), region(page, 'Choose a chain')],
    [desk.url('/treasury', 'tab=wind-down'), page.getByText('No wind-down has ended yet')],
  ] as const) {
    await page.goto(url)
    for (const width of [390, 768, 1024, 1440]) {
      await page.setViewportSize({ width, height: 800 })
      await lastToLoad.scrollIntoViewIfNeeded()
      await expect(page.getByRole('button', { name: 'Halt', exact: true })).toBeInViewport({ ratio: 1 })
      const overflows = await page
        .locator('html, [role=dialog] > div')
        .evaluateAll((boxes) => boxes.map((box) => box.scrollWidth - box.clientWidth))
      expect(Math.max(...overflows), `${url} at ${width} px`).toBe(0)
    }
  }
})
