import { card, expect, REFUSED, region, toast, undo } from './fixtures'
import { box, button, doneRun, exported, money, RUN, rowsOf, shownRun, test } from './lab-fixtures'

test('a backtest of the demo’s recording is reported, opened on a chart, exported and applied', async ({
  page,
  lab,
}) => {
  const before = await lab.call('config')
  await page.goto(lab.url())
  await page.getByRole('link', { name: 'Lab', exact: true }).click()
  await expect(region(page, 'Saved runs')).toContainText('No runs yet')
  await expect(region(page, 'Tapes').getByRole('checkbox', { name: /Recording of Demo/ })).toBeChecked()
  for (const name of ['Maker', 'Arbitrage', 'Basis', 'GBoost', 'Cross-venue'])
    await page.getByRole('checkbox', { name }).uncheck()
  await button(page, 'Momentum parameters').click()
  await box(page, 'Move over 5 s').fill(' 1,5 ')
  await expect(region(page, 'Momentum parameters')).toContainText('1 changed')
  await box(page, 'Cash').fill('$2 000')
  await box(page, 'Latency').fill('100')
  await box(page, 'Fee rate').fill('0.02')
  await box(page, 'Name').fill('<b>First</b> try')
  await button(page, 'Run the backtest').click()

  const { id, settings, report } = await shownRun(page, lab)
  expect(settings).toMatchObject({
    cash: '2000',
    latencyMs: 100,
    feeRate: '0.02',
    strategies: { momentum: { threshold: 1.5 } },
  })
  expect(await lab.call('config')).toEqual(before)
  expect(report.trades).toBeGreaterThan(0)
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('<b>First</b> try')
  await expect(page.getByRole('main').getByRole('alert')).toContainText(/simulated/i)
  await expect(region(page, 'Result after fees')).toContainText(report.confidence.text)
  await expect(region(page, 'Result after fees')).toContainText('On made-up markets')
  await expect(region(page, 'Figures')).toContainText(`After fees${money(report.pnl)}`)
  await expect(region(page, 'Figures')).toContainText(`Before fees${money(report.pnlBeforeFees)}`)
  await expect(region(page, 'Equity and drawdown').locator('.recharts-line-curve')).toBeVisible()
  await expect(rowsOf(page, 'Results by strategy')).toHaveCount(report.strategies.length)
  await expect(region(page, 'Result against latency')).toContainText(`100 ms this run${money(report.pnl)}`)
  await expect(region(page, 'Prices after our fills').getByRole('listitem')).toHaveCount(report.markouts.length)
  await expect(region(page, 'Refusals').getByRole('listitem')).toHaveCount(report.refusals.length)

  const [best] = (await lab.call(`lab/runs/${id}/markets?sort=best`)).data
  await button(page, 'Best').click()
  await expect(rowsOf(page, 'Results by market').first()).toContainText(money(best.pnl))

  const [trade] = (await lab.call(`lab/runs/${id}/trades?strategy=momentum`)).data
  await region(page, 'Trades').getByRole('combobox').selectOption('Momentum')
  await expect(rowsOf(page, 'Trades').filter({ hasNotText: 'Momentum' })).toHaveCount(0)
  await rowsOf(page, 'Trades').first().click()
  await expect(page).toHaveURL(/trade=/)
  await page.reload()
  const chart = page.getByRole('dialog', { name: trade.question })
  await expect(chart).toContainText(trade.entryReason.text)
  await expect(chart.locator('polygon').first()).toContainText('Momentum: Buy')
  await expect(chart.locator('polygon')).toHaveCount(await rowsOf(chart, 'Fills').count())
  await page.keyboard.press('Escape')

  expect(await exported(page, 'Everything')).toContain(report.confidence.text)
  expect((await exported(page, 'Trades')).trim().split('\n')).toHaveLength(report.trades + 1)
  expect(await exported(page, 'Markets')).toContain(best.market)

  await button(page, 'Apply to desk').click()
  await expect(page.getByRole('dialog').getByRole('listitem').first()).toHaveText(/Move over 5 s.* → 1\.5 bp/)
  await button(page, 'Apply 1 change').click()
  await expect(toast(page, '1 change applied')).toBeVisible()
  expect((await lab.call('config')).strategies.momentum.params.threshold).toBe(1.5)
  await undo(page, '1 change applied')
  await expect.poll(async () => (await lab.call('config')).strategies).toEqual(before.strategies)
})

test('a run is changed and run again on the same data, and the two are compared', async ({ page, lab }) => {
  const first = await doneRun(lab, { name: 'Eager', strategies: { momentum: { threshold: 1 } }, cash: '500' })
  await page.goto(lab.url(`/lab/runs/${first.id}`))
  await page.getByRole('link', { name: 'Change and run again' }).click()
  await expect(box(page, 'Cash')).toHaveValue('500')
  await button(page, 'Momentum parameters').click()
  await expect(box(page, 'Move over 5 s')).toHaveValue('1')
  await box(page, 'Move over 5 s').fill('3')
  await box(page, 'Name').fill('Patient')
  await page.keyboard.press('Enter')
  const second = await shownRun(page, lab)
  expect([second.settings.tapes, second.report.events]).toEqual([first.settings.tapes, first.report.events])

  await page.getByRole('link', { name: 'Runs', exact: true }).click()
  await page.getByRole('checkbox', { name: 'Compare Patient' }).check()
  await page.getByRole('checkbox', { name: 'Compare Eager' }).check()
  await page.getByRole('link', { name: 'Compare 2' }).click()
  const { against } = await lab.call(`lab/compare?runs=${first.id},${second.id}`)
  await expect(region(page, 'B: Patient, against A: Eager')).toContainText(against[1].text)
  await expect(rowsOf(page, 'Figures').first().getByRole('cell')).toHaveText([
    money(first.report.pnl),
    money(second.report.pnl),
  ])
  await expect(rowsOf(page, 'Settings that differ').first()).toHaveText('Momentum · Move over 5 s1 bp3 bp')
  await expect(region(page, 'Equity').locator('.recharts-line-curve')).toHaveCount(2)
})

test('a saved run is renamed and deleted, and its link then says that it is gone', async ({
  page,
  lab,
  allowedErrors,
}) => {
  allowedErrors.push(REFUSED)
  const { id } = await doneRun(lab, { name: 'Draft' })
  await page.goto(lab.url('/lab'))
  await button(page, 'Rename Draft').click()
  await box(page.getByRole('dialog'), 'Name').fill('Keeper')
  await page.keyboard.press('Enter')
  await expect(page.getByRole('link', { name: 'Keeper' })).toBeVisible()
  await undo(page, 'Run renamed')
  await button(page, 'Delete Draft').click()
  await button(page.getByRole('dialog'), 'Delete').click()
  await expect(region(page, 'Saved runs')).toContainText('No runs yet')
  await page.goto(lab.url(`/lab/runs/${id}`))
  await expect(page.getByRole('heading', { name: 'This run cannot be shown' })).toBeVisible()
})

test('the form names what is wrong, starts nothing, and keeps what was typed', async ({ page, lab, allowedErrors }) => {
  allowedErrors.push(REFUSED)
  await page.goto(lab.url('/lab', 'strategy=momentum'))
  await expect(region(page, 'Strategies').getByRole('checkbox', { checked: true })).toHaveAccessibleName('Momentum')
  await button(page, 'Momentum parameters').click()
  await box(page, 'Lowest ask').fill('150')
  await button(page, 'Momentum parameters').click()
  await box(page, 'Cash').fill('lots')
  await button(page, 'Run the backtest').click()
  await expect(region(page, 'New run').getByRole('alert')).toHaveText([
    'Momentum: Lowest ask must be from 1¢ to 99¢, not 150¢.',
    'Cash "lots" is not a number.',
  ])

  await button(page, 'Momentum parameters').click()
  await expect(box(page, 'Lowest ask')).toHaveValue('150')
  await button(page, 'Reset Lowest ask to 35¢').click()
  await box(page, 'Cash').fill('100')
  await box(page, 'Latency').fill('-5')
  await button(page, 'Run the backtest').click()
  await expect(box(page, 'Latency')).toHaveAttribute('aria-invalid', 'true')
  await expect(box(page, 'Cash')).toHaveValue('100')
  expect((await lab.call('lab/runs')).data).toEqual([])
})

test('a change is tested from its strategy’s card, and reaches the desk only when applied', async ({ page, lab }) => {
  const before = await lab.call('config')
  await page.goto(lab.url())
  await button(card(page, 'Momentum'), 'Test a change').click()
  const dialog = page.getByRole('dialog', { name: 'Test a change to Momentum' })
  await expect(button(dialog, 'Test on the last 6 recorded hours')).toBeDisabled()
  await box(dialog, 'Move over 5 s').fill('1')
  await button(dialog, '3 h').click()
  await button(dialog, 'Test on the last 3 recorded hours').click()

  await expect(region(page, 'What the change made')).toBeVisible(RUN)
  const [after, asItIs] = (await lab.call('lab/runs')).data
  expect(after.settings.strategies).toEqual({ momentum: { ...before.strategies.momentum.params, threshold: 1 } })
  await expect(rowsOf(dialog, 'Figures').first().getByRole('cell')).toHaveText([
    money(asItIs.result.total),
    money(after.result.total),
  ])
  expect(await lab.call('config')).toEqual(before)

  await button(dialog, 'Apply').click()
  await expect(dialog).toBeHidden()
  expect((await lab.call('config')).strategies.momentum.params.threshold).toBe(1)
  await undo(page, 'Momentum: 1 change applied')
  await expect.poll(async () => (await lab.call('config')).strategies).toEqual(before.strategies)
})

test('at 390 px no page of the lab scrolls sideways, and Halt stays in reach', async ({ page, lab }) => {
  const name = 'x'.repeat(100)
  const run = await doneRun(lab, { name, strategies: { momentum: { threshold: 1 } } })
  const other = await doneRun(lab, {
    name,
    tapes: run.settings.tapes.map(({ id, from, to }: never) => ({ id, from, to })),
  })
  const axes = ['threshold', 'minHold'].map((key) => ({ path: `momentum.${key}`, values: [1, 2, 3, 4] }))
  const sweep = await doneRun(lab, { sweep: { axes } })
  const [{ market }] = (await lab.call(`lab/runs/${run.id}/markets`)).data
  await page.setViewportSize({ width: 390, height: 800 })
  for (const [url, lastToLoad] of [
    [lab.url('/lab', `from=${sweep.id}`), button(page, 'Run the sweep')],
    [lab.url(`/lab/runs/${run.id}`), rowsOf(page, 'Results by market').first()],
    [lab.url(`/lab/runs/${run.id}`, `market=${market}`), rowsOf(page, 'Fills').first()],
    [lab.url(`/lab/runs/${sweep.id}`), region(page, 'Ranking')],
    [lab.url('/lab/compare', `runs=${run.id},${other.id}`), region(page, 'Settings that differ')],
  ] as const) {
    await page.goto(url)
    await lastToLoad.scrollIntoViewIfNeeded()
    await expect(button(page, 'Halt')).toBeInViewport({ ratio: 1 })
    const overflows = await page
      .locator('html, [role=dialog] > div')
      .evaluateAll((boxes) => boxes.map((each) => each.scrollWidth - each.clientWidth))
    expect(Math.max(...overflows), url).toBe(0)
  }
})
