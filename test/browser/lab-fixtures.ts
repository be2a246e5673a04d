import { readFileSync } from 'node:fs'
import type { Locator, Page } from '@playwright/test'
import { signedDollars } from '@/components/format/numbers'
import type { Tower } from '../support/tower'
import { startFixedDemo } from './fixed-demo'
import { test as base, type DeskApi, deskApi, expect, region } from './fixtures'

/** The lab runs at low priority, so a busy machine makes it wait. */
export const RUN = { timeout: 240_000 }

export const test = base.extend<{ lab: DeskApi }, { fixed: Tower }>({
  fixed: [
    async ({ services }, use) => {
      const tower = await startFixedDemo(21, services.env)
      // On a slow machine this tower lives long enough for a scheduled review to put runs in its lab.
      await deskApi(tower, 'demo').call('advisor', 'PATCH', { scheduled: false })
      await use(tower)
      await tower.stop()
    },
    { scope: 'worker', timeout: 600_000 },
  ],

  /** A demo desk with a fixed recording, on the balanced preset, in a lab without runs. */
  lab: async ({ fixed }, use, info) => {
    info.setTimeout(2 * RUN.timeout)
    const demo = deskApi(fixed, 'demo')
    await demo.call('config/preset', 'POST', { preset: 'balanced' })
    await use(demo)
    for (const { id } of (await demo.call('lab/runs')).data)
      await fetch(new URL(`/api/lab/runs/${id}`, demo.url()), { method: 'DELETE' })
  },
})

export const button = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole('button', { name, exact: true })
export const box = (within: Page | Locator, name: string) => within.getByRole('textbox', { name, exact: true })
export const rowsOf = (within: Page | Locator, name: string) =>
  within.getByRole('table', { name, exact: true }).locator('tbody tr')
export const money = signedDollars

/** Waits for the run whose page is opening to be done, and gives it as the API has it. */
export async function shownRun(page: Page, lab: DeskApi, finding = 'Result after fees') {
  await expect(region(page, finding)).toBeVisible(RUN)
  return lab.call(new URL(page.url()).pathname.slice(1))
}

/** A backtest of Momentum on the demo's recording, made through the API. */
export async function doneRun(lab: DeskApi, request: object) {
  const { id: tape } = (await lab.call('tapes')).data.find(({ desk }: { desk: string }) => desk === 'demo')
  const { id } = await lab.call('lab/runs', 'POST', { tapes: [{ id: tape }], strategies: { momentum: {} }, ...request })
  await expect.poll(async () => (await lab.call(`lab/runs/${id}`)).status, RUN).toBe('done')
  return lab.call(`lab/runs/${id}`)
}

export async function addAxis(page: Page, name: string) {
  await button(page, 'Add a parameter').click()
  await page.getByRole('menuitemradio', { name }).click()
  return page.getByRole('group', { name, exact: true })
}

export async function exported(page: Page, what: string) {
  const download = page.waitForEvent('download')
  await button(page, 'Export').click()
  await page.getByRole('dialog', { name: 'Export' }).getByRole('link', { name: what }).click()
  await page.keyboard.press('Escape')
  return readFileSync(await (await download).path(), 'utf8')
}
