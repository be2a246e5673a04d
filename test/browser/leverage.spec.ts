import type { Locator, Page } from '@playwright/test'
import { startWorld } from '../fakes/polymarket/world'
import { audit } from './audit'
import { test as base, card, expect, region, toast } from './fixtures'
import { button, type LiveDesk, labels, plan, slider, startLiveDesk, terms } from './leverage-fixtures'

const test = base.extend<object, { live: LiveDesk }>({
  live: [
    async ({ browser: _ }, use) => {
      const world = await startWorld({ leftMs: 86_400_000 })
      const live = await startLiveDesk(world)
      await use(live)
      await live.stop()
      await world.stop()
    },
    { scope: 'worker', timeout: 600_000 },
  ],
})

const line = (page: Page) => page.getByRole('slider', { name: 'Liquidation line' })
const distance = (page: Page) => page.getByRole('list', { name: 'Distance to liquidation' })

async function centreOf(locator: Locator) {
  await locator.scrollIntoViewIfNeeded()
  const box = await locator.boundingBox()
  if (!box) throw new Error('It is not on the page.')
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 }
}

test.beforeEach(async ({ page, live }) => {
  live.quote('0.39', '0.40')
  await page.goto(live.marketPage)
  await expect(button(region(page, 'Ticket'), /^Up/)).toContainText('40¢')
})

test('the slider and the line move each other, by mouse and by keyboard', async ({ page, live }) => {
  await plan(page, '', '2×')
  await expect(terms(page)).toContainText('An example for $10')
  const [atTwo, thumbAtTwo] = [await centreOf(line(page)), await centreOf(slider(page))]
  await plan(page, '100', '5×')
  await expect(terms(page)).toContainText(/Shares 1,250.*\$500\.00Liquidation price 35\.2¢.*\$12\.50/)
  await expect(labels(page)).toHaveText(['Entry 40¢', 'Mark 39¢', 'Liq. 35.2¢'])
  await expect(distance(page)).toContainText('3.8¢ above liquidation')
  const [atFive, thumbAtFive] = [await centreOf(line(page)), await centreOf(slider(page))]

  await page.mouse.move(thumbAtFive.x, thumbAtFive.y)
  await page.mouse.down()
  await page.mouse.move(thumbAtTwo.x, thumbAtTwo.y, { steps: 4 })
  await expect(terms(page)).toContainText('Shares 500')
  await expect(labels(page).last()).toHaveText('Liq. 22¢')
  await page.mouse.up()

  await page.mouse.move(atTwo.x, atTwo.y)
  await page.mouse.down()
  await page.mouse.move(atFive.x, atFive.y, { steps: 4 })
  await expect(slider(page)).toHaveAttribute('aria-valuetext', '5×')
  await page.mouse.up()
  await line(page).press('ArrowDown')
  await expect(slider(page)).toHaveAttribute('aria-valuetext', '4.5×')

  live.quote('0.39', '0.40', 700)
  await expect(region(page, 'Ticket').getByRole('alert')).toContainText('too little depth')
  await expect(button(page, 'Open 4.5× Up')).toBeDisabled()
  await button(page, 'Limit').click()
  await expect(slider(page)).toBeDisabled()
  await expect(slider(page)).toHaveAccessibleDescription(/a limit order has none/)
})

test.describe('on a phone', () => {
  test.use({ viewport: { width: 390, height: 800 }, hasTouch: true })

  test('a finger drags the line, on the chart of the ticket’s outcome', async ({ page }) => {
    await button(region(page, 'Ticket'), /^Down/).tap()
    await plan(page, '10', '2×')
    await expect(labels(page).first()).toHaveText('Entry 61¢')
    await expect(button(region(page, 'Price'), 'Down')).toHaveAttribute('aria-pressed', 'true')
    const { x, y } = await centreOf(line(page))
    const touch = await page.context().newCDPSession(page)
    await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x, y }] })
    for (const down of [20, 60, 120])
      await touch.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: [{ x, y: y + down }] })
    await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] })
    await expect(slider(page)).toHaveAttribute('aria-valuetext', '1.5×')
    expect(await page.locator('html').evaluate((html) => html.scrollWidth - html.clientWidth)).toBe(0)
  })
})

test('with no wallet, a position is opened, warned about, closed in part and closed', async ({ page, live }) => {
  await plan(page, '10', '5×')
  await button(page, 'Open 5× Up').click()
  const position = card(page, '5× Up')
  await expect(position).toContainText(/Entry40¢Mark39¢Liquidation35\.2¢SideLong UpShares125/)
  await expect(position.getByRole('meter', { name: 'Health' })).toHaveAttribute('aria-valuetext', '79%, healthy')
  await audit(page, 'a leveraged position')
  await expect(labels(page)).toHaveText(['Entry 40¢', 'Mark 39¢', 'Liq. 35.2¢'])

  await position.getByTitle('Set the levels of health').click()
  await page.getByRole('textbox', { name: 'Warn below' }).fill('60%')
  await page.keyboard.press('Enter')
  await expect(position).toContainText('Warn below 60%')
  await page.getByRole('link', { name: 'Settings' }).click()
  live.quote('0.37', '0.38')
  const warning = page.getByRole('alert').filter({ hasText: 'below its warning level' })
  await expect(warning).toContainText('Health 37%, below 60%')
  await warning.getByRole('link').click()

  live.quote('0.44', '0.45')
  await expect(warning).toBeHidden()
  await button(position, 'Close part').click()
  await page.getByRole('textbox', { name: 'Shares' }).fill('125')
  await page.keyboard.press('Enter')
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('Shares must be from')
  await page.getByRole('textbox', { name: 'Shares' }).fill('50')
  await page.keyboard.press('Enter')
  await expect(position).toContainText(/Shares75.*Closed in part: 50 shares sold/)

  const element = await position.elementHandle()
  await button(position, 'Close').click()
  await expect(position.getByRole('status')).toHaveText('Closed')
  await expect(position).toContainText(/Proceeds\$13\.\d\d.*Exit44¢/)
  expect(await element?.evaluate((node) => node.isConnected), 'the card was never taken away').toBe(true)
  await expect(labels(page)).toHaveCount(0)
})

test('a worse quote is asked about, and a gap liquidates the position', async ({ page, live }) => {
  await plan(page, '10', '4×')
  await page.route('**/api/leverage/quotes?*', async (route) => {
    live.quote('0.40', '0.41')
    await expect.poll(async () => (await live.call('markets')).data[0].outcomes[0].ask).toBe('0.41')
    await route.continue()
  })
  await button(page, 'Open 4× Up').click()
  await expect(region(page, 'Opening')).toContainText('The terms changed.Entry price40¢41¢')
  expect((await live.call('leverage/positions?state=active')).data).toEqual([])
  await button(page, 'Accept and open').click()
  await expect(card(page, '4× Up')).toContainText('Mark40¢')

  await page.getByRole('link', { name: 'Tower', exact: true }).click()
  await expect(region(page, 'Market').getByRole('list', { name: 'Distance to liquidation' })).toContainText('4× Up')
  live.quote('0.20', '0.21')
  await expect(toast(page, '4× Up was liquidated')).toContainText('$0.00 came back')
  await expect(card(page, '4× Up').getByRole('status')).toHaveText('Liquidated')
  await region(page, 'Log').getByRole('combobox', { name: 'Ending' }).selectOption('liquidation')
  const rows = page.getByRole('table', { name: 'Trades' }).locator('tbody tr')
  await expect(rows).toHaveText([/Up 4× Liquidated/])
  await rows.click()
  await expect(page.getByRole('dialog')).toContainText('4× leverage')
})
