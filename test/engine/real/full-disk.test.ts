import { appendFileSync, mkdtempSync, rmSync, statfsSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test, vi } from 'vitest'
import { startPostgres } from '@/db/embedded/start-postgres'
import { migrateDatabase } from '@/db/migrate'
import { TowerError } from '@/lib/core/errors'
import { CALLS } from '@/lib/engine/host/calls'
import { Random } from '@/lib/feeds/demo/random'
import { openTape } from '@/lib/feeds/tape/read-tape'
import { foldersIn, listParts } from '@/lib/feeds/tape/recordings'
import { query } from '@/test/engine/host/engine'
import type { FakeVenue } from '@/test/fakes/fake-venue'
import { START_VENUE } from '@/test/fakes/venues'
import { ROOT } from '@/test/support/tower'
import { DeskRig, soon } from './desk-rig'
import { expectSameBooks, LOOSE_LIMITS, openAt, randomOrder, stir } from './random-trading'
import { deskRequest, settingsFor } from './venue-desk'

const SMALL_DISK = process.env.TOWER_TEST_SMALL_DISK
/** So that a slip in the setting cannot fill a disk that matters. */
const LARGEST_DISK = 500_000_000

class Rig extends DeskRig {
  constructor(
    databaseUrl: string,
    readonly marketId: string,
  ) {
    super(databaseUrl)
  }
}

function fill(ballast: string) {
  expect(() => {
    for (;;) appendFileSync(ballast, Buffer.alloc(1 << 20))
  }).toThrow(/ENOSPC/)
}

function trader(real: Rig, world: FakeVenue) {
  const random = new Random(2026)
  return async function tradeUntil(isDone: () => boolean) {
    for (const deadline = Date.now() + 100_000; !isDone(); await sleep(5)) {
      expect(Date.now(), real.log.join('\n')).toBeLessThan(deadline)
      stir(random, world)
      // For the recorder.
      world.book(`0.48x${5 + random.below(1000)}`, `0.52x${5 + random.below(1000)}`, true)
      const [oldest, ...others] = real.desk.orders.open
      const order = randomOrder(random, world, real.view)
      const asked =
        others.length > 10
          ? real.cancel(String(oldest.id))
          : CALLS.placeOrder(real.host, { desk: 'real', actor: 'test', order })
      await asked.catch((error) => expect(error).toBeInstanceOf(TowerError))
    }
  }
}

test.for(['a table cannot grow', 'the write-ahead log cannot grow, and Postgres goes down'])(
  'on a disk so full that %s, entries stop; with room, trading is back and the books are the venue’s',
  { timeout: 400_000 },
  async (trouble, { skip }) => {
    if (!SMALL_DISK) return skip('TOWER_TEST_SMALL_DISK names no small filesystem to fill')
    const { blocks, bsize } = statfsSync(SMALL_DISK)
    expect(blocks * bsize).toBeLessThan(LARGEST_DISK)
    const dataDir = mkdtempSync(join(SMALL_DISK, 'oddstower-'))
    const [ballast, folder] = [join(dataDir, 'ballast'), join(dataDir, 'recordings')]
    const world = await START_VENUE.polymarket({ cash: 100_000, unthrottled: true })
    for (const [name, value] of Object.entries(await settingsFor([world]))) vi.stubEnv(name, value)
    const postgres = await startPostgres({ dataDir })
    const real = new Rig(postgres.url, world.marketId)
    onTestFinished(async () => {
      rmSync(ballast, { force: true })
      await real.host.stop().finally(postgres.stop)
      rmSync(dataDir, { recursive: true })
    })
    vi.stubEnv('TOWER_DEMO_MINUTES', '0')
    await migrateDatabase(postgres.url, join(ROOT, 'drizzle'))
    await real.start({ recordings: { folder, capBytes: 1e9 } })
    await CALLS.changeDesk(real.host, { desk: 'demo', patch: { archived: true } })
    await CALLS.createRealDesk(real.host, deskRequest([{ venue: 'polymarket' }]))
    await real.ready()
    await real.configure(LOOSE_LIMITS)
    const tradeUntil = trader(real, world)
    const hosted = () => real.host.find('real')
    await tradeUntil(() => world.orders().length >= 40)

    fill(ballast)
    if (trouble.includes('write-ahead')) {
      const useSegment = `select pg_logical_emit_message(true, 'test', repeat('x', 20000000))`
      await soon(() => query(postgres.url, useSegment).then(() => 'written', String)).not.toBe('written')
      await soon(() => real.host.databaseUp).toBe(false)
    }
    await tradeUntil(() => real.desk.risk.entryBlock === 'RISK_STORAGE_DOWN' && hosted().recorder?.problem != null)
    expect(hosted().recorder?.problem).toContain('ENOSPC')
    const fullUntil = Date.now() + 5000
    await tradeUntil(() => Date.now() > fullUntil)
    const buys = () =>
      openAt(world).filter(({ ref }) => real.desk.orders.open.some((o) => o.venueId === ref && o.side === 'buy'))
    await soon(() => [real.desk.risk.entryBlock, buys()]).toEqual(['RISK_STORAGE_DOWN', []])
    await expect(real.send('buy 10 Up at 0.30')).rejects.toMatchObject({ kind: 'unavailable' })
    const whileFull = world.orders().length

    rmSync(ballast)
    await tradeUntil(() => world.orders().length >= whileFull + 40)
    await CALLS.changeDesk(real.host, { desk: 'real', patch: { state: 'halted' } })
    await soon(() => [real.view.orders, openAt(world), world.isSettled(), real.view.venues[0]?.chores]).toEqual([
      [],
      [],
      true,
      [],
    ])
    await soon(() => real.desk.ledger.unsettled.fills).toEqual([])
    await real.stored()
    expect(await expectSameBooks(postgres.url, world)).toBe(real.desk.journal.lastIds.order)
    expect(await query(postgres.url, `select count(*) = max(id) as whole from decisions where desk = 'real'`)).toEqual([
      { whole: true },
    ])
    expect([world.violations(), real.log.filter((line) => line.includes('disagree'))]).toEqual([[], []])

    await expect.poll(() => hosted().recorder?.problem, { timeout: 90_000 }).toBeNull()
    await CALLS.cutRecording(real.host, { desk: 'real' })
    const parts = await listParts((await foldersIn(folder)).find((path) => path.includes('real-')) ?? '')
    expect(parts.length).toBeGreaterThan(1)
    for (const { path } of parts.slice(0, -1)) {
      let events = 0
      for await (const batch of (await openTape(path)).batches()) events += batch.length
      expect(events).toBeGreaterThan(0)
    }
  },
)
