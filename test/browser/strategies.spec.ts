import { card, expect, REFUSED, region, test, toast, undo } from './fixtures'

test('a switch stops a strategy, and Undo starts it again', async ({ page, desk }) => {
  await page.goto(desk.url())
  const maker = card(page, 'Maker')
  await expect(region(page, 'Open orders')).toContainText('Maker')
  await maker.getByRole('switch').click()
  await expect(maker).toContainText('Switched off')
  await expect(region(page, 'Open orders')).not.toContainText('Maker')
  expect((await desk.call('config')).strategies.maker.enabled).toBe(false)

  await undo(page, 'Maker switched off')
  await expect(maker.getByRole('switch')).toBeChecked()
  expect((await desk.call('config')).strategies.maker.enabled).toBe(true)
})

test('a parameter takes numbers as people type them, and is in force at once', async ({ page, desk }) => {
  await page.goto(desk.url())
  await card(page, 'Momentum').getByRole('button', { name: 'Parameters' }).click()
  for (const [label, key, typed, stored] of [
    ['Move over 5 s', 'threshold', ' 0,5 ', 0.5],
    ['Minimum hold', 'minHold', '7%', 7],
    ['Budget', 'budget', '$ 12,5', '12.5'],
  ] as const) {
    const field = page.getByRole('textbox', { name: label, exact: true })
    await field.fill(typed)
    await field.press('Enter')
    await expect(field).toHaveValue(String(stored))
    expect((await desk.call('config')).strategies.momentum.params[key]).toBe(stored)
  }
  await expect(card(page, 'Momentum')).toContainText('of $12.50')
  await expect(region(page, 'Momentum parameters')).toContainText('Outside the usual 1 bp to 20 bp')

  await undo(page, 'Budget set to $12.5')
  await expect(card(page, 'Momentum')).toContainText(/of \$15(?![.\d])/)
  expect((await desk.call('config')).strategies.momentum.params.minHold).toBe(7)
})

test('a bad value is refused beside its field with the limit, and nothing changes', async ({
  page,
  desk,
  allowedErrors,
}) => {
  allowedErrors.push(REFUSED)
  const before = await desk.call('config')
  await page.goto(desk.url('/', 'tune=momentum'))
  const field = page.getByRole('textbox', { name: 'Lowest ask' })
  for (const [typed, message] of [
    ['150', 'Lowest ask must be from 1¢ to 99¢, not 150¢'],
    ['cheap', '"cheap" is not a number (allowed: 1¢ to 99¢)'],
    ['$5', 'takes cents, so "$" does not fit'],
    ['1,000', 'could be 1000 or 1'],
    ['', 'is empty'],
  ] as const) {
    await field.fill(typed)
    await field.press('Enter')
    await expect(region(page, 'Momentum parameters').getByRole('alert')).toContainText(message)
    await expect(field).toHaveValue(typed)
    await expect(field).toHaveAttribute('aria-invalid', 'true')
  }
  await field.press('Escape')
  await expect(field).toHaveValue('35')
  expect(await desk.call('config')).toEqual(before)
})

test('leaving a field applies it, and a setting that rules out entry warns on the card', async ({ page, desk }) => {
  await page.goto(desk.url('/', 'tune=momentum'))
  await page.getByRole('textbox', { name: 'Lowest ask' }).fill('90')
  await page.keyboard.press('Tab')
  await expect(card(page, 'Momentum')).toContainText('so it can never enter')
  await page.getByRole('button', { name: 'Reset Lowest ask to 35¢' }).click()
  await expect(card(page, 'Momentum')).not.toContainText('so it can never enter')
})

test('the sizing method decides which fields are shown', async ({ page, desk }) => {
  await page.goto(desk.url('/', 'tune=momentum'))
  await expect(page.getByRole('textbox', { name: 'Kelly fraction' })).toBeVisible()
  await page.getByRole('combobox', { name: 'Sizing' }).selectOption('Fixed dollars')
  await expect(page.getByRole('textbox', { name: 'Stake' })).toBeVisible()
  await expect(page.getByRole('textbox', { name: 'Kelly fraction' })).toBeHidden()
})

test('an advisory strategy sends nothing until its proposal is approved', async ({ page, desk }) => {
  await desk.call('config', 'PATCH', { strategies: { maker: { enabled: false } } })
  await page.goto(desk.url())
  await card(page, 'Maker').getByRole('button', { name: 'Mode: Auto' }).click()
  await page.getByRole('menuitemradio', { name: /Advisory/ }).click()
  await expect(card(page, 'Maker').getByRole('button', { name: 'Mode: Advisory' })).toBeVisible()
  await card(page, 'Maker').getByRole('switch').click()

  const approve = region(page, 'Proposals').getByRole('button', { name: 'Approve' }).first()
  await expect(approve).toBeVisible()
  await expect(region(page, 'Open orders')).not.toContainText('Maker')
  await approve.click()
  await expect(toast(page, 'Approved')).toBeVisible()
  await expect(region(page, 'Open orders')).toContainText('Maker')
})
