import { expect, test } from './fixtures'
import { SCRIPT_BUDGET_BYTES, weighTowerPage } from './weigh-page'

/** Recharts and the two charts. The wallet's or the editor's code would not fit beside them. */
const CHARTS_BYTES = 160_000

test('the tower page works within its budget of script, and only the charts follow', async ({ page, demo }) => {
  const { hydrate, complete } = await weighTowerPage(page, demo.url())
  // React alone is more than this, so a smaller figure means that files were not counted.
  expect(hydrate).toBeGreaterThan(50_000)
  expect(hydrate).toBeLessThanOrEqual(SCRIPT_BUDGET_BYTES)
  expect(complete).toBeGreaterThan(hydrate)
  expect(complete - hydrate).toBeLessThanOrEqual(CHARTS_BYTES)
})
