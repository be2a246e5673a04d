import { archiveLiveDesks, card, expect, region, test } from './fixtures'

test('the first screen of the demo is full, and says that it is simulated', async ({ page, demo }) => {
  await page.goto(demo.url())
  await expect(page.getByRole('banner')).toContainText('PaperSimulated')
  await expect(region(page, 'Desk status')).toContainText(/Equity\$[\d,.]+.*Simulated: Bitcoin/)
  await expect(region(page, 'P&L').locator('.recharts-area-curve').first()).toBeVisible()
  await expect(region(page, 'Market').locator('.recharts-surface')).toBeVisible()
  await expect(region(page, 'Strategies').getByRole('article')).toHaveCount(7)
  await expect(page.getByRole('table', { name: 'Trades' }).getByRole('row').nth(1)).toBeVisible()
})

test('a chart is read by keyboard and by pointer', async ({ page, demo }) => {
  await page.goto(demo.url())
  const chart = page.getByRole('application', { name: 'Profit and loss' })
  const tip = region(page, 'P&L').locator('.recharts-tooltip-wrapper').first()
  await chart.focus()
  await expect(tip).toContainText(/\d\d:\d\d:\d\dTotal[+−]?\$[\d,.]+.*Maker.*Drawdown/)
  const first = await tip.locator('p').first().innerText()
  await chart.press('ArrowRight')
  await expect(tip).not.toContainText(first)
  await chart.blur()
  await expect(tip).toBeHidden()
  await chart.hover()
  await expect(tip).toContainText('Drawdown')
})

test('Halt cancels the open orders and outlasts a reload; Resume starts trading again', async ({ page, desk }) => {
  await page.goto(desk.url())
  await expect(region(page, 'Open orders')).toContainText('Maker')
  await page.getByRole('button', { name: 'Halt' }).dblclick()
  await expect(region(page, 'Open orders')).toContainText('No open orders')
  expect((await desk.call(`desks/${desk.id}`)).state).toBe('halted')

  await page.reload()
  await expect(page.getByRole('alert').filter({ hasText: 'Halted.' })).toBeVisible()
  await expect(card(page, 'Maker')).toContainText('halted')
  await page.getByRole('button', { name: 'Resume' }).press('Enter')
  await expect(region(page, 'Open orders')).toContainText('Maker')
  expect((await desk.call(`desks/${desk.id}`)).state).toBe('active')
})

test('an order shows in the book from both sides, and Cancel ends it', async ({ page, desk }) => {
  const { id } = await desk.buy({ price: '0.2', shares: '37' })
  await page.goto(desk.url())
  await expect(
    page.getByRole('table', { name: 'Order book for Up' }).getByRole('row', { name: 'Bid 20¢' }),
  ).toContainText('37')
  await region(page, 'Market').getByRole('button', { name: 'Down', exact: true }).click()
  await expect(
    page.getByRole('table', { name: 'Order book for Down' }).getByRole('row', { name: 'Ask 80¢' }),
  ).toContainText('37')

  const row = region(page, 'Open orders').getByRole('row', { name: 'Buy 37 Up at 20¢' })
  await row.getByRole('button', { name: 'Cancel' }).click()
  await expect(row).toBeHidden()
  await expect
    .poll(async () => (await desk.call('orders?strategy=manual')).data[0])
    .toMatchObject({ id, status: 'cancelled' })
})

test('Close sells a position, and its trade reaches the log', async ({ page, desk }) => {
  await desk.stopMaker()
  await desk.buy({ price: '0.51', shares: '40', timeInForce: 'FAK' })
  await page.goto(desk.url())
  const row = region(page, 'Positions').getByRole('row', { name: '40 Up' })
  await expect(row).toContainText('51¢ → 49¢')
  await row.getByRole('button', { name: 'Close', exact: true }).click()
  await expect(row).toBeHidden()
  // The spread costs $0.80, and each of the two fees 40 × 0.05 × 0.51 × 0.49.
  await expect(page.getByRole('table', { name: 'Trades' }).getByRole('row', { name: '40 Up' })).toContainText('−$1.80')
  await expect(region(page, 'Market').getByText('Manual: Sell 40 Up at 49¢')).toBeAttached()
})

test('a malformed frame is counted and shown', async ({ page, desk }) => {
  await page.goto(desk.url())
  await page.getByRole('button', { name: /^Feeds/ }).click()
  await expect(page.getByRole('dialog', { name: 'Feeds' })).toContainText('1 malformed frame skipped')
})

test('one click opens a live desk, which looks stale and says why when its feeds go', async ({
  page,
  demo,
  services,
}) => {
  await page.goto(demo.url())
  await page.getByRole('button', { name: 'Paper trade live markets' }).click()
  await expect(page.getByRole('banner')).not.toContainText('Simulated')
  await expect(region(page, 'Market')).toContainText('Bid48¢Ask52¢')
  await expect(region(page, 'Desk status')).toContainText(/BTC spot against.*\$(59|60),/)

  await services.stop()
  await expect(page.getByRole('alert').filter({ hasText: 'failing' })).toContainText('127.0.0.1')
  await expect(region(page, 'Market')).toContainText('Bid · stale')
  await expect(region(page, 'Desk status')).toContainText('strike · stale')

  await page.getByRole('button', { name: /^Desk:/ }).click()
  await page
    .getByRole('menuitemradio', { name: /Simulated exchange/ })
    .first()
    .click()
  await expect(page.getByRole('banner')).toContainText('Simulated')
  await archiveLiveDesks(demo)
})

test('figures are marked stale while the stream is lost, and Halt still works', async ({
  page,
  desk,
  allowedErrors,
}) => {
  allowedErrors.push(/ERR_FAILED/)
  await page.route('**/api/stream*', (route) => route.abort())
  await page.goto(desk.url())
  await expect(page.getByText('Connection lost.')).toBeVisible()
  await expect(region(page, 'Desk status')).toContainText('Equity · stale')
  await page.getByRole('button', { name: 'Halt' }).click()
  await expect(page.getByRole('button', { name: 'Resume' })).toBeVisible()

  await page.unrouteAll()
  await expect(page.getByText('Connection lost.')).toBeHidden()
  await expect(region(page, 'Desk status')).not.toContainText('stale')
})

test('the demo has a pair to suggest from its first start, and a desk with one venue says what to do', async ({
  page,
  demo,
  desk,
}) => {
  await page.goto(demo.url('/arbitrage'))
  await expect(region(page, 'Suggested').getByRole('listitem').first()).toContainText(
    /Simulated Polymarket.*Simulated Kalshi.*Different oracle, averaging/,
  )
  await page.goto(desk.url('/arbitrage'))
  await expect(region(page, 'Spreads')).toContainText('A pair needs two venues.')
})
