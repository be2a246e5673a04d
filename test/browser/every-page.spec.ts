import { readdirSync } from 'node:fs'
import { basename, dirname, join, sep } from 'node:path'
import type { Page } from '@playwright/test'
import { listGeneralMarkets } from '../fakes/general-markets'
import { ROOT } from '../support/tower'
import { audit } from './audit'
import { type DeskApi, expect, REFUSED, region } from './fixtures'
import { hydrated } from './hydrated'
import { button, doneRun, rowsOf, test } from './lab-fixtures'

const ROUTES = readdirSync(join(ROOT, 'app'), { recursive: true, encoding: 'utf8' })
  .filter((file) => basename(file) === 'page.tsx')
  .map((file) => `/${dirname(file).replaceAll(sep, '/')}`.replace(/^\/\.$/, '/'))
  .sort()

function visitor(page: Page, desk: DeskApi, route: string) {
  const check = (what: string) => audit(page, `${route} ${what}`)
  return {
    page,
    desk,
    check,
    async load(path = route, query = '') {
      await page.goto(desk.url(path, query))
      await hydrated(page)
      await expect(page.getByRole('heading', { level: 1 })).toBeAttached()
      await check(query)
    },
    async tabs(...names: string[]) {
      for (const name of names) {
        await button(page, name).click()
        await expect(button(page, name)).toHaveAttribute('aria-pressed', 'true')
        await check(name)
      }
    },
    /** Opens and closes what each of these buttons leads to. */
    async dialogs(...names: (string | RegExp)[]) {
      const overlay = page.getByRole('dialog').or(page.getByRole('menu'))
      for (const name of names) {
        await button(page, name).first().click()
        await overlay.waitFor()
        await check(String(name))
        await page.keyboard.press('Escape')
        await overlay.waitFor({ state: 'detached' })
      }
    },
  }
}

type Visitor = ReturnType<typeof visitor>

const TRADING = { strategies: { momentum: { threshold: 1 } } }

/** A page that is not listed is opened as it is. Pages that need an outside service are also audited in their own specs. */
const VISITS: Record<string, (visitor: Visitor) => Promise<void>> = {
  async '/'({ page, load, dialogs, check }) {
    await load('/', 'tune=maker&log=decisions')
    await dialogs(/^Desk:/, /^Feeds/, /^Alerts/, 'Connect wallet', 'Add a strategy', 'Test a change')
    await rowsOf(page, 'Decisions').first().getByRole('button').press('Enter')
    await expect(region(page, 'What the desk knew')).toBeVisible()
    await check('decision')
  },
  async '/arbitrage'({ load, dialogs }) {
    await load()
    await dialogs('Pair by hand')
  },
  async '/intel'({ load, tabs }) {
    await load()
    await tabs('Macro', 'Wallets')
  },
  async '/lab'({ load, tabs, dialogs }) {
    await load()
    await tabs('Sweep')
    await dialogs('Fetch price history', /^Inspect/)
  },
  async '/lab/compare'({ desk, load }) {
    const runs = await Promise.all([doneRun(desk, TRADING), doneRun(desk, {})])
    await load('/lab/compare', `runs=${runs.map(({ id }) => id)}`)
  },
  async '/lab/runs/[id]'({ page, desk, load, dialogs, check }) {
    await load(`/lab/runs/${(await doneRun(desk, TRADING)).id}`)
    await dialogs('Apply to desk')
    await rowsOf(page, 'Results by market').first().click()
    await expect(rowsOf(page, 'Fills').first()).toBeVisible()
    await check('market')
  },
  async '/lab/strategies'({ page, desk, load, check }) {
    await load()
    await button(page, 'Start from an example').click()
    await check('new strategy')
    await page.getByLabel('Name').fill('Bargain')
    await button(page, 'Create').click()
    await expect(page.getByRole('textbox', { name: 'Code', exact: true })).toBeVisible()
    await check('editor')
    // The lab's other tests share this tower.
    await page.close()
    const removal = await fetch(new URL('/api/own-strategies/bargain', desk.url()), { method: 'DELETE' })
    expect(removal.ok).toBe(true)
  },
  async '/markets'({ load, tabs }) {
    await load()
    await load('/markets', 'source=polymarket')
    await tabs('Watchlist')
  },
  async '/markets/[id]'({ desk, load }) {
    const { data } = await desk.call('markets')
    const [lasting] = data.toSorted((a, b) => b.closesAt - a.closesAt)
    await load(`/markets/${encodeURIComponent(lasting.id)}`)
  },
  async '/markets/events/[id]'({ load }) {
    // The demo's own events end, and one could do so during the test.
    await load('/markets/events/hostile-title', 'source=polymarket')
  },
  async '/settings'({ load, dialogs }) {
    await load()
    await dialogs('New desk')
  },
  async '/treasury'({ load, tabs, dialogs }) {
    await load()
    await dialogs('Allocate to Momentum', 'Policy of Momentum')
    await tabs('Wind-down', 'Uniswap')
  },
}

test.beforeAll(({ services }) => void listGeneralMarkets(services))

// The fixture `allowedErrors` fails each of these on any console error.
for (const route of ROUTES) {
  test(`${route} passes axe in both themes, wide and narrow`, async ({ page, lab }) => {
    const visit = VISITS[route] ?? (({ load }) => load())
    expect(route in VISITS || !route.includes('['), 'A page with a parameter needs an entry in VISITS').toBe(true)
    await visit(visitor(page, lab, route))
  })
}

test('so does an address with no page', async ({ page, lab, allowedErrors }) => {
  allowedErrors.push(REFUSED)
  await visitor(page, lab, '/nowhere').load()
})
