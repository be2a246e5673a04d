import { rmSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { createDemoFeed } from '@/lib/feeds/demo/demo-feed'
import { foldersIn, listParts, partName } from '@/lib/feeds/tape/recordings'
import { eventLine, headerLine } from '@/lib/feeds/tape/write-line'
import { startTower } from '../support/tower'
import { deskApi, expect } from './fixtures'

const FROM = Date.UTC(2026, 0, 5, 1)

/**
 * A tower whose demo desk has stopped recording, and has the same recording at every start. The demo's prices follow
 * the clock, and on some stretches a strategy makes no trade, or no change to it gains.
 */
export async function startFixedDemo(minutes: number, env: Record<string, string> = {}) {
  // Made first: it blocks this process for long enough that a kept connection to the tower would be closed.
  const to = FROM + minutes * 60_000
  const lines = [headerLine({ title: 'Recording of Demo', origin: 'simulated' })]
  const feed = createDemoFeed({ seed: 1, from: FROM })
  feed.start({ emit: (event) => lines.push(eventLine(event)), unresolved: [] })
  feed.catchUp(to)

  const tower = await startTower({ env: { ...env, TOWER_DEMO_MINUTES: '6' } })
  const demo = deskApi(tower, 'demo')
  expect(await demo.call('desks/demo', 'PATCH', { recording: false })).toMatchObject({ recording: false })
  const [folder] = await foldersIn(join(tower.dataDir, 'recordings'))
  for (const { path } of await listParts(folder)) rmSync(path)
  const path = join(folder, partName(FROM))
  writeFileSync(path, gzipSync(lines.join('')))
  utimesSync(path, new Date(to), new Date(to))
  return tower
}
