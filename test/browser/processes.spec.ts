import { rmSync } from 'node:fs'
import { startPostgres } from '@/db/embedded/start-postgres'
import { EMPTY_DEMO, scratchFolder, startTower } from '../support/tower'
import { audit } from './audit'
import { expect, region, test } from './fixtures'

test('the page shows where a desk runs, and says so when no process runs it', async ({ page }) => {
  const dataDir = scratchFolder()
  const postgres = await startPostgres({ dataDir })
  const start = (role: string, name: string) =>
    startTower({ args: ['--role', role], env: { ...EMPTY_DEMO, DATABASE_URL: postgres.url, TOWER_NAME: name } })
  const [engine, web] = await Promise.all([start('desks', 'engine-1'), start('pages', 'web-1')])
  try {
    await page.goto(`${web.url}/settings`)
    const processes = region(page, 'Processes')
    await expect(processes.getByRole('listitem', { name: 'engine-1' })).toContainText('Runs Demo')
    await expect(processes.getByRole('listitem', { name: 'web-1' })).toContainText('Runs no desk')

    await engine.stop()
    await expect(page.getByText('No process runs this desk.')).toBeVisible()
    await audit(page, 'processes')
    await expect(region(page, 'Desks')).toContainText('Only processes that serve pages are up.')
    await expect(processes.getByRole('listitem')).toHaveCount(1)
  } finally {
    await page.close()
    await Promise.all([engine.stop(), web.stop()])
    await postgres.stop()
    rmSync(dataDir, { recursive: true })
  }
})
