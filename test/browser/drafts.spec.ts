import { Said } from '../fakes/model'
import { FakeOllama } from '../fakes/ollama'
import { answerWith, BUYS, HOLDS } from '../services/drafts/answers'
import { startTower, type Tower } from '../support/tower'
import { test as base, deskApi, expect, region } from './fixtures'
import { box, button, RUN } from './lab-fixtures'

const test = base.extend<{ drafting: { model: FakeOllama; tower: Tower } }>({
  drafting: [
    async ({ page }, use) => {
      const model = await new FakeOllama().start()
      const tower = await startTower({ env: { ...model.env, TOWER_DEMO_MINUTES: '1' } })
      await use({ model, tower })
      await page.close()
      await tower.stop()
      await model.stop()
    },
    { timeout: 600_000 },
  ],
})

test('a strategy is described, drafted, backtested, refined, and saved from the editor', async ({ page, drafting }) => {
  test.setTimeout(2 * RUN.timeout)
  const { model, tower } = drafting
  const demo = deskApi(tower, 'demo')
  const panel = region(page, 'Draft a strategy')
  const backtest = region(page, 'Backtest, after fees')
  await expect.poll(async () => (await demo.call('tapes')).data).toHaveLength(1)

  model.reply = () => new Said('Certainly!')
  await page.goto(demo.url('/lab/strategies'))
  await page.getByRole('link', { name: 'describe one in plain English' }).click()
  await box(panel, 'Describe it in plain English').fill('Buy Up once, when the news is good.')
  await page.reload()
  await button(panel, 'Draft it').click()
  await expect(panel.getByRole('alert')).toContainText('This version failed. The model’s answer is not JSON.')
  await expect(region(page, 'Request')).toContainText('Buy Up once, when the news is good.')

  model.reply = ({ data }) => (data.change ? answerWith('Patient', HOLDS) : answerWith('Once', BUYS))
  await button(panel, 'Try again').click()
  await expect(backtest).toContainText('On made-up markets', RUN)
  await expect(region(page, 'The model’s words')).toContainText('Once buys Up <b>once</b>')
  await expect(box(panel, 'Drafted code')).toContainText(BUYS)

  await panel.getByRole('link', { name: 'Full report' }).click()
  await page.getByRole('link', { name: 'Change the draft' }).click()
  await box(panel, 'Ask for a change to version 2').fill('Wait instead.')
  await button(panel, 'Refine').click()
  await expect(panel.getByRole('link', { name: 'Compare with version 2' })).toBeVisible(RUN)
  await expect(backtest).toContainText('Too little data to tell')
  await expect(box(panel, 'Drafted code')).toContainText(HOLDS)
  await expect(box(panel, 'Ask for a change to version 3')).toBeEmpty()

  await panel.getByRole('combobox', { name: 'Version' }).selectOption('2')
  await panel.getByRole('link', { name: 'Open in the editor' }).click()
  await expect(box(page, 'Code')).toContainText(BUYS)
  expect((await demo.call('own-strategies')).data).toEqual([])
  await button(page, 'Save').click()
  await expect(region(page, 'Once').getByText('Version 1', { exact: true })).toBeVisible()
  expect((await demo.call('config')).strategies.once).toMatchObject({ enabled: true, mode: 'shadow' })
  expect(model.violations).toEqual([])
})
