import { type CDPSession, chromium } from '@playwright/test'
import { BROWSER, NO_BROWSER } from '@/test/browser/find-browser'
import { SCRIPT_BUDGET_BYTES, weighTowerPage } from '@/test/browser/weigh-page'
import { startTower } from '@/test/support/tower'
import { report } from './report'

const WATCH_MS = 20_000

const inKilobytes = (bytes: number): string => `${(bytes / 1000).toFixed(0)} kB gzipped`

/** The CPU seconds that the page's main thread has used. */
async function busySeconds(session: CDPSession): Promise<number> {
  const { metrics } = await session.send('Performance.getMetrics')
  return metrics.find(({ name }) => name === 'TaskDuration')?.value ?? Number.NaN
}

/** The demo desk's tower page in a browser with an empty cache and no wallet. */
export async function measurePages(): Promise<void> {
  if (!BROWSER) throw new Error(NO_BROWSER)
  const tower = await startTower()
  const browser = await chromium.launch({ executablePath: BROWSER })
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } })
    const { hydrate, complete, files } = await weighTowerPage(page, tower.url)
    const target = (bytes: number) => ({ text: `${SCRIPT_BUDGET_BYTES / 1000} kB`, met: bytes <= SCRIPT_BUDGET_BYTES })
    report('Script to hydrate', inKilobytes(hydrate), target(hydrate))
    report('With the charts', `${inKilobytes(complete)} in ${files} files`, target(complete))

    await page.keyboard.press('Home')
    const session = await page.context().newCDPSession(page)
    await session.send('Performance.enable', { timeDomain: 'threadTicks' })
    const before = await busySeconds(session)
    await page.waitForTimeout(WATCH_MS)
    const share = ((await busySeconds(session)) - before) / (WATCH_MS / 1000)
    report('Open tower page', `${(share * 100).toFixed(1)}% of a core, on the page’s main thread`)
  } finally {
    await browser.close()
    await tower.stop()
  }
}
