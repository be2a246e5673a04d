import { audit } from './audit'
import { expect, region, toast } from './fixtures'
import { addAxis, box, button, doneRun, exported, money, rowsOf, shownRun, test } from './lab-fixtures'

interface Point {
  values: (number | string)[]
  seenPnl: string
  unseenPnl: string
}

const RANKING = 'Points, best on unseen data first'
const HEAT = 'P&L by setting'

test('a grid is swept, read by keyboard on its heat map, and a point is applied and backtested', async ({
  page,
  lab,
}) => {
  await page.goto(lab.url('/lab', 'strategy=momentum'))
  await button(page, 'Sweep').click()
  const threshold = await addAxis(page, 'Momentum · Move over 5 s')
  await box(threshold, 'From').fill('1')
  await box(threshold, 'To').fill('2')
  await box(threshold, 'Steps').fill('3')
  await expect(threshold).toContainText('3 values: 1 bp, 1.5 bp, 2 bp')
  const ask = await addAxis(page, 'Momentum · Lowest ask')
  await button(ask, 'List').click()
  await box(ask, 'Values').fill('20, 45')
  await expect(region(page, 'New run').locator('output')).toHaveText('6 points')
  await box(page, 'Folds').fill('3')
  await button(page, 'Run the sweep').click()

  const { sweep, settings } = await shownRun(page, lab, 'Walk-forward result')
  await audit(page, 'a sweep')
  const points: Point[] = sweep.points
  const at = (...values: number[]) => points.find((point) => String(point.values) === String(values)) as Point
  await expect(region(page, 'Walk-forward result')).toContainText(sweep.walkForward.text)
  await expect(region(page, 'How to read it').getByRole('listitem')).toHaveText(sweep.advice)
  await expect(rowsOf(page, 'Folds')).toHaveCount(3)
  await expect(rowsOf(page, RANKING)).toContainText(points.map(({ unseenPnl }) => money(unseenPnl)))
  expect((await exported(page, 'Points')).trim().split('\n')).toHaveLength(7)

  const cells = rowsOf(page, HEAT).getByRole('button')
  const inOrder = [20, 45].flatMap((down) => [1, 1.5, 2].map((across) => at(across, down)))
  await expect(cells).toHaveText(inOrder.map(({ unseenPnl }) => money(unseenPnl)))
  await button(page, 'Seen').click()
  await expect(cells).toHaveText(inOrder.map(({ seenPnl }) => money(seenPnl)))
  for (const key of ['Tab', 'ArrowRight', 'ArrowDown', 'Enter']) await page.keyboard.press(key)
  await expect(rowsOf(page, RANKING)).toHaveText([/1\.5 bp45¢/])
  await page.getByRole('combobox', { name: 'Across' }).selectOption('Across: Lowest ask')
  await expect(rowsOf(page, HEAT).getByRole('rowheader')).toHaveText(['1 bp', '1.5 bp', '2 bp'])

  await button(page, 'Apply').click()
  await button(page, 'Apply 2 changes').click()
  await expect(toast(page, '2 changes applied')).toBeVisible()
  const { params } = (await lab.call('config')).strategies.momentum
  expect(params.threshold).toBe(1.5)

  await button(page, 'Backtest it').click()
  const run = await shownRun(page, lab)
  expect(run.settings).toEqual({ ...settings, strategies: { momentum: params } })
  expect(Number(run.report.pnl)).toBeCloseTo(Number(at(1.5, 45).seenPnl) + Number(at(1.5, 45).unseenPnl), 5)
})

test('a grid that is too large is refused, and a random search of it shows progress and is cancelled', async ({
  page,
  lab,
}) => {
  await page.goto(lab.url('/lab'))
  await button(page, 'Sweep').click()
  for (const name of ['Momentum · Move over 5 s', 'Momentum · Lowest ask'])
    await box(await addAxis(page, name), 'Steps').fill('40')
  await button(page, 'Run the sweep').click()
  await expect(region(page, 'New run').getByRole('alert')).toContainText('1,600 points are more than 1,000')
  await page.getByRole('combobox', { name: 'Search' }).selectOption('Random')
  await box(page, 'Points').fill('1000')
  await expect(region(page, 'New run').locator('output')).toHaveText('1,000 points')
  await button(page, 'Run the sweep').click()

  const [worker] = (await lab.call('lab/status')).workers
  await expect(region(page, 'Progress')).toContainText(worker.name)
  await expect(region(page, 'Progress')).toContainText('Running')
  await button(page, 'Cancel').click()
  await expect(page.getByRole('main')).toContainText('The run was cancelled')
  expect((await lab.call('lab/runs')).data).toMatchObject([
    { status: 'cancelled', plan: { search: 'random', points: 1000 } },
  ])
})

test('one axis is mapped with unseen above seen, and its many values share cells', async ({ page, lab }) => {
  const axes = [{ path: 'momentum.threshold', from: 1, to: 24, steps: 24 }]
  const { id, sweep } = await doneRun(lab, { sweep: { axes } })
  await page.goto(lab.url(`/lab/runs/${id}`))
  await expect(rowsOf(page, HEAT).getByRole('rowheader')).toHaveText(['Unseen', 'Seen'])
  await expect(region(page, 'Heat map').getByRole('columnheader', { name: '1–2 bp', exact: true })).toBeVisible()
  const pair = sweep.points.filter(({ values }: Point) => Number(values[0]) <= 2)
  const cell = rowsOf(page, HEAT).getByRole('button').first()
  await expect(cell).toHaveText(money((Number(pair[0].unseenPnl) + Number(pair[1].unseenPnl)) / 2))
  await cell.click()
  await expect(rowsOf(page, RANKING)).toHaveCount(2)
  await button(page, 'Show all points').click()
  await expect(rowsOf(page, RANKING)).toHaveCount(24)
})
