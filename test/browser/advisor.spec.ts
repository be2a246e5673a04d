import type { Tower } from '../support/tower'
import { audit } from './audit'
import { startFixedDemo } from './fixed-demo'
import { test as base, deskApi, expect, region, toast } from './fixtures'
import { RUN } from './lab-fixtures'

const test = base.extend<object, { young: Tower }>({
  young: [
    async ({ browser: _ }, use) => {
      const tower = await startFixedDemo(11)
      await use(tower)
      await tower.stop()
    },
    { scope: 'worker', timeout: 600_000 },
  ],
})

test('with no model, a proposal goes from evidence to approval to undo', async ({ page, young }) => {
  test.setTimeout(RUN.timeout + 60_000)
  const demo = deskApi(young, 'demo')
  // Whatever the review holds, the advisor tries other entry rules for the one strategy that is on.
  const switches = Object.keys((await demo.call('config')).strategies).map((id) => [id, { enabled: id === 'basis' }])
  await demo.call('config', 'PATCH', { strategies: Object.fromEntries(switches) })
  const original = await demo.call('config')
  await page.goto(demo.url('/advisor'))
  await expect(region(page, 'No review yet')).toBeVisible()
  await page.getByRole('button', { name: 'Review now' }).click()

  const card = page.getByRole('article', { name: 'Proposal 1', exact: true })
  await expect(card).toContainText('Waiting for you', RUN)
  const [{ review, proposals }] = (await demo.call('advisor/runs')).data
  const [{ title, evidence, changes }] = proposals
  await expect(page.getByRole('list', { name: 'Findings' }).getByRole('listitem')).toHaveText(review.findings)
  await expect(card.getByRole('heading', { name: title })).toBeVisible()
  await expect(card).toContainText('On made-up markets')
  await expect(card.getByRole('region', { name: 'Evidence' })).toContainText(evidence.difference.text)
  await expect(card.getByRole('row', { name: /^Trades/ }).getByRole('cell')).toHaveText(
    [evidence.before, evidence.after].map(({ trades }) => String(trades)),
  )
  expect(await demo.call('config')).toEqual(original)
  await audit(page, 'a proposal')

  await card.getByRole('link', { name: 'Both backtests in the lab' }).click()
  await expect(page).toHaveURL(/\/lab\/compare/)
  await expect(page.getByRole('main')).toContainText('at config version 2')
  await page.goBack()

  // By keyboard, since a toast may lie over a button.
  async function press(name: string) {
    const button = card.getByRole('button', { name, exact: true })
    await expect(button).toBeEnabled()
    await button.press('Enter')
  }
  await press('Approve')
  await expect(toast(page, 'Approved as config version 3')).toBeVisible()
  const [approval] = (await demo.call('config/history')).data
  expect(approval).toMatchObject({ version: 3, note: expect.stringContaining(title) })
  expect(approval.changes).toEqual(expect.arrayContaining(changes))

  await press('Undo')
  await expect(card).toContainText('as config version 4')
  await expect(card.getByRole('button')).toHaveCount(0)
  expect(await demo.call('config')).toEqual({ ...original, version: 4 })
})
