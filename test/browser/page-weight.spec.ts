import { expect, test } from './fixtures'
import { SCRIPT_BUDGET_BYTES, weighTowerPage } from './weigh-page'

test('all the script that the tower page fetches is within its budget', async ({ page, demo }) => {
  const { hydrate, complete } = await weighTowerPage(page, demo.url())
  // React alone is more than this, so a smaller figure means that files were not counted.
  expect(hydrate).toBeGreaterThan(50_000)
  expect(complete).toBeGreaterThanOrEqual(hydrate)
  expect(complete).toBeLessThanOrEqual(SCRIPT_BUDGET_BYTES)
})
