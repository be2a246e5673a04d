import { gzipSync } from 'node:zlib'
import type { Page } from '@playwright/test'

export const SCRIPT_BUDGET_BYTES = 300_000

/** Longer than the page holds back work for an idle moment. */
const QUIET_MS = 2500

const gzipped = (scripts: readonly (string | Buffer)[]) => scripts.reduce((sum, text) => sum + gzipSync(text).length, 0)

/**
 * Opens the tower page, scrolls to its end, and waits until no more script comes. Each file is gzipped by itself, as
 * a proxy would. `hydrate` is what the HTML holds or names, and `complete` is that and all that follows.
 */
export async function weighTowerPage(page: Page, url: string) {
  const scripts = new Map<string, Promise<Buffer>>()
  page.on('response', (response) => {
    if (response.headers()['content-type']?.includes('javascript')) scripts.set(response.url(), response.body())
  })
  const html = (await (await page.goto(url))?.text()) ?? ''
  for (const name of ['Profit and loss', /^Price of/]) await page.getByRole('application', { name }).waitFor()
  await page.getByRole('table', { name: 'Trades' }).scrollIntoViewIfNeeded()
  for (let seen = 0; seen < scripts.size; await page.waitForTimeout(QUIET_MS)) seen = scripts.size

  const inline = [...html.matchAll(/<script[^>]*>(.*?)<\/script>/gs)].map(([, text]) => text).join('')
  const named = [...scripts].filter(([address]) => html.includes(new URL(address).pathname)).map(([, body]) => body)
  return {
    files: scripts.size,
    hydrate: gzipped([inline, ...(await Promise.all(named))]),
    complete: gzipped([inline, ...(await Promise.all(scripts.values()))]),
  }
}
