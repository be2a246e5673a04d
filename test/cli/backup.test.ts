import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { startPostgres } from '@/db/embedded/start-postgres'
import { migrateDatabase } from '@/db/migrate'
import { stopEngine } from '@/lib/services/engine'
import { replay, start } from '@/test/engine/host/engine'
import { at, market, roundTrips, writeTape } from '@/test/engine/host/tapes'
import { emptyPlace, filesOf, newFolder, writeFiles } from '@/test/services/backup/rig'
import { ROOT, runOddstower } from '@/test/support/tower'

const refused = (cause: string) => ({
  code: 1,
  stdout: '',
  stderr: expect.stringMatching(new RegExp(`^.*${cause}.*\\n$`)),
})

test('a running embedded tower moves to an outside database, and from there to a new embedded one', async () => {
  const [dataDir, cwd, outside] = [newFolder(), newFolder(), await emptyPlace()]
  const run = (args: string[], DATABASE_URL = '') => runOddstower(args, { cwd, env: { DATABASE_URL } })
  const embedded = await startPostgres({ dataDir })
  onTestFinished(embedded.stop)
  await migrateDatabase(embedded.url, join(ROOT, 'drizzle'))
  vi.stubEnv('TOWER_DEMO_MINUTES', '0')
  const trades = await (await replay(writeTape(at(0, market()), roundTrips(3)), embedded.url)).list('/trades')
  writeFiles(dataDir, { 'tapes/a.csv': 'a' })

  const first = await run(['backup', '--data', dataDir])
  expect(first).toMatchObject({ code: 0, stdout: expect.stringMatching(/oddstower-[\dT-]+Z\.backup\n$/) })
  expect(first.stderr).toMatch(/^Backed up the embedded database.*\nLeft out.*sessions/)
  const file = first.stdout.trim()
  expect(await run(['restore', file, '--data', dataDir, '--replace'])).toEqual(
    refused('A tower is running on the data'),
  )
  await stopEngine()

  const there = ['--data', outside.dataDir]
  const moved = await run(['restore', file, ...there], outside.databaseUrl)
  expect(moved).toMatchObject({ code: 0, stdout: expect.stringContaining('Restored to the database at 127.0.0.1') })
  expect(moved.stdout + moved.stderr).not.toContain(new URL(outside.databaseUrl).password)
  await start(outside.databaseUrl)
  expect((await run(['backup', 'second', ...there], outside.databaseUrl)).code).toBe(0)
  await stopEngine()

  const last = join(newFolder(), 'new')
  writeFileSync(join(cwd, 'cut'), readFileSync(file).subarray(0, -1))
  expect(await run(['restore', 'cut', '--data', last])).toEqual(refused('is cut off'))
  expect(await run(['backup', '--data', last])).toEqual(refused('There is no database in'))
  expect((await run(['restore', 'second', '--check', '--data', last])).stdout).toContain('The backup is whole')
  expect(existsSync(last)).toBe(false)
  expect((await run(['restore', 'second', '--data', last])).code).toBe(0)
  expect((await run(['backup', 'third', '--data', last])).code).toBe(0)

  const restored = await startPostgres({ dataDir: last })
  onTestFinished(restored.stop)
  expect(await (await start(restored.url)).list('/trades?desk=tape')).toEqual(trades)
  expect([trades.length, filesOf(join(last, 'tapes'))]).toEqual([3, filesOf(join(dataDir, 'tapes'))])
  expect(readdirSync(cwd)).toHaveLength(4)
  await stopEngine()
})
