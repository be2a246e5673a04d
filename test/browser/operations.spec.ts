import { expect, REFUSED, region, test } from './fixtures'

test('the latency panel says what is simulated, and what to do while it is empty', async ({ page, desk }) => {
  await page.goto(desk.url('/settings'))
  const latency = region(page, 'Latency')
  await expect(latency.getByRole('row', { name: /^Committed/ })).toContainText(/\d ms.*\d ms\d/)
  await expect(latency.getByRole('row', { name: /^Acknowledged/ })).toContainText('Simulated, not measured–––')
  await expect(latency).toContainText('after a simulated 250 ms')

  const measured = await desk.call('latency')
  const steps = measured.steps.map(({ step }) => ({ step, count: 0, medianMs: null, p99Ms: null }))
  await page.route('**/api/latency*', (route) => route.fulfill({ json: { ...measured, steps } }))
  await page.reload()
  await expect(latency).toContainText('No order has been timed yet')
})

test('storage shows the disk and what is kept, and the metrics are served', async ({ page, desk, tower }) => {
  await page.goto(desk.url('/settings'))
  const storage = region(page, 'Storage')
  await page.getByRole('navigation', { name: 'Sections' }).getByRole('link', { name: 'Storage' }).click()
  await expect(page).toHaveURL(/#storage$/)
  await expect(storage).toContainText(/Disk free[\d.,]+ [GM]Bof/)
  await expect(storage.getByRole('row', { name: /^Orders, fills/ })).toContainText(/For good.*\d [kM]B/)
  await expect(storage.getByRole('row', { name: /^Embedded Postgres/ })).toBeVisible()
  const metrics = await (await fetch(`${tower.url}/api/metrics`)).text()
  expect(metrics).toMatch(/^oddstower_open_streams [1-9]/m)
  expect(metrics).toContain(`oddstower_desk_running{desk="${desk.id}",execution="paper"} 1`)
})

test('a link to a pruned decision says so', async ({ page, desk, allowedErrors }) => {
  allowedErrors.push(REFUSED)
  const gone = { status: 410, code: 'DECISION_PRUNED', detail: 'Decision 2 was pruned to save room.' }
  await page.route('**/api/decisions/2?*', (route) => route.fulfill({ status: 410, json: gone }))
  await page.goto(desk.url('/', 'decision=2'))
  await expect(page.getByRole('dialog', { name: 'Decision 2' })).toContainText(`No longer kept${gone.detail}`)
})
