import { AxeBuilder } from '@axe-core/playwright'
import { expect, type Page, test } from '@playwright/test'

/** In this order, each differs from the last in one thing. */
const LOOKS = [
  { theme: 'dark', width: 1440 },
  { theme: 'light', width: 1440 },
  { theme: 'light', width: 390 },
  { theme: 'dark', width: 390 },
]
const PATIENCE_MS = 60_000
const OVERLAY = '[role=dialog], [role=menu]'

/** Text that is part-way through a change of colour has neither theme's contrast. */
const settled = (page: Page) =>
  page.evaluate(async () => {
    await new Promise(requestAnimationFrame)
    const ending = document.getAnimations().filter(({ effect }) => effect?.getComputedTiming().endTime !== Infinity)
    for (const animation of ending) animation.finish()
  })

/**
 * In both themes and at both widths: no serious or critical finding under any of axe's default rules, and nothing
 * scrolls sideways. While a dialog or a menu is open, that is what axe reads.
 */
export async function audit(page: Page, what: string) {
  test.setTimeout(test.info().timeout + PATIENCE_MS)
  await expect(page.getByRole('status', { name: 'Loading' })).toHaveCount(0)
  const before = page.viewportSize()
  const hasOverlay = (await page.locator(OVERLAY).count()) > 0
  const findings: string[] = []
  for (const { theme, width } of LOOKS) {
    await page.setViewportSize({ width, height: 900 })
    await page.locator('html').evaluate((html, value) => html.setAttribute('data-theme', value), theme)
    await settled(page)
    // Each run would load axe into the page again. The pages have no frames, for which the other mode opens a second tab.
    const axeSource = (await page.evaluate(() => 'axe' in window)) ? ';' : undefined
    const axe = new AxeBuilder({ page, axeSource }).setLegacyMode().options({ resultTypes: ['violations'] })
    const { violations } = await (hasOverlay ? axe.include(OVERLAY) : axe).analyze()
    for (const { id, impact, nodes } of violations) {
      if (impact !== 'serious' && impact !== 'critical') continue
      for (const { html, failureSummary } of nodes) findings.push(`${theme} ${width} ${id}: ${html} ${failureSummary}`)
    }
    const overflows = await page
      .locator('html, [role=dialog] > div')
      .evaluateAll((boxes) => boxes.some((box) => box.scrollWidth > box.clientWidth))
    if (overflows) findings.push(`${theme} ${width} scrolls sideways`)
  }
  if (before) await page.setViewportSize(before)
  expect.soft(findings, what).toEqual([])
}
