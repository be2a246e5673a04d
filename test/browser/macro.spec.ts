import { HOUR, startMacroWorld, THESIS } from '../services/macro/world'
import { PASSWORD } from '../support/sign-in'
import { EMPTY_DEMO, startTower, type Tower } from '../support/tower'
import { audit } from './audit'
import { test as base, expect, region } from './fixtures'

const HOSTILE = '<img src=x onerror=alert(1)> Exchange approves a fund'

type World = Awaited<ReturnType<typeof startMacroWorld>>

const test = base.extend<object, { macro: { world: World; tower: Tower } }>({
  macro: [
    async ({ browser: _ }, use) => {
      const world = await startMacroWorld(Date.now())
      world.finnhub.publish(HOSTILE, Date.now() - HOUR, { url: 'javascript:alert(1)' })
      const tower = await startTower({ env: { ...EMPTY_DEMO, ...world.env, TOWER_PASSWORD: PASSWORD } })
      await use({ world, tower })
      await tower.stop()
      await world.stop()
    },
    { scope: 'worker', timeout: 600_000 },
  ],
})

test('an operator turns the macro signal on, publishes its thesis, and sees a step fail', async ({ page, macro }) => {
  const { world, tower } = macro
  const asStranger = (path: string) => fetch(tower.url + path, { redirect: 'manual' })
  await page.goto(`${tower.url}/intel?tab=macro`, { waitUntil: 'networkidle' })
  await page.getByLabel('Password').fill(PASSWORD)
  await page.keyboard.press('Enter')
  await expect(region(page, 'The macro signal is off')).toBeVisible()
  expect(world.finnhub.requests).toEqual([])
  await page.getByRole('button', { name: 'Turn on' }).click()

  const signal = region(page, 'Signal')
  await expect(signal).toContainText(/Long bias.*Invalid ifBTC closes an hour below/, { timeout: 30_000 })
  await expect(signal.getByRole('listitem', { name: 'Chart structure' })).toContainText('+100 × 39%+38.9')
  await expect(region(page, 'Charts')).toContainText('left out: dollar candles')
  await expect(region(page, 'News')).toContainText(HOSTILE)
  await expect(region(page, 'News').getByRole('link')).toHaveCount(3)
  await expect(region(page, 'Thesis')).toContainText(THESIS.title, { timeout: 30_000 })
  await audit(page, 'the macro signal')

  await signal.getByLabel('Risk budget from').selectOption('demo')
  await expect(signal).toContainText('It counts from the next run.')
  await signal.getByRole('button', { name: 'Run now' }).click()
  await expect(signal).toContainText('on simulated markets', { timeout: 30_000 })

  expect((await asStranger('/thesis')).status).toBe(303)
  await page.getByRole('switch', { name: 'Public thesis' }).press('Space')
  await expect(region(page, 'Thesis')).toContainText('Public: anyone')
  const published = await (await asStranger('/thesis')).text()
  expect(published).toContain(THESIS.title)
  expect(published).not.toMatch(/risk budget|simulated|>Halt</i)
  expect((await asStranger('/api/macro')).status).toBe(401)
  await page.getByRole('switch', { name: 'Public thesis' }).press('Space')
  await expect.poll(async () => (await asStranger('/thesis')).status).toBe(303)

  await page.setViewportSize({ width: 390, height: 800 })
  world.finnhub.key = 'another'
  await signal.getByRole('button', { name: 'Run now' }).click()
  await expect(signal).toContainText(/No trade.*refused the key/, { timeout: 30_000 })
  await region(page, 'Decisions').locator('summary', { hasText: 'Failed' }).press('Enter')
  await expect(region(page, 'Decisions').getByText('refused the key')).toBeVisible()
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBe(0)
  expect(tower.output()).not.toContain(world.env.FINNHUB_API_KEY)
  expect(world.violations()).toEqual([])
})
