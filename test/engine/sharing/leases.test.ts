import { renameSync } from 'node:fs'
import { join as joinPath } from 'node:path'
import postgres from 'postgres'
import { expect, onTestFinished, test, vi } from 'vitest'
import { connect } from '@/db/connect'
import { migrateDatabase } from '@/db/migrate'
import { takeLease } from '@/db/queries/leases'
import { CALLS } from '@/lib/engine/host/calls'
import { emptyDatabase, eventually, makeHost, query, usedDatabase } from '@/test/engine/host/engine'
import { quietTape } from '@/test/engine/host/tapes'
import { startRelay } from '@/test/fakes/relay'
import { ROOT } from '@/test/support/tower'
import { join, leaseTiming, runnerOf } from './tower'

/** It renews and looks only when told to, as if it stood still in between. */
const still = { leaseTiming: { ...leaseTiming, lookMs: 600_000 } }

test('a commit under an old token stores nothing, even before the new holder has written', async () => {
  const url = await usedDatabase()
  const { host } = await join(url, 'old', still)
  const { db, close } = connect(url, { name: 'other', size: 1, timeoutSeconds: 5 })
  onTestFinished(close)
  const terms = { ...leaseTiming, holder: 'other' }
  expect(await takeLease(db, terms, { name: 'desk:demo', reach: 'orphaned' })).toBeNull()
  await query(url, 'update leases set expires_at = now()')
  expect(await takeLease(db, terms, { name: 'desk:demo', reach: 'released' })).toBeNull()
  expect(await takeLease(db, terms, { name: 'desk:demo', reach: 'lapsed' })).toBe(3)

  const rename = CALLS.changeDesk(host, { desk: 'demo', patch: { name: 'Stale' } })
  await expect(rename).rejects.toMatchObject({ code: 'DESK_MOVED' })
  expect([await query(url, 'select name from desks'), host.has('demo')]).toEqual([[{ name: 'Demo' }], false])
})

test('sending stops at the deadline, by either clock, and a renewal allows it again', async () => {
  const url = await usedDatabase()
  const { host } = await join(url, 'one', { leaseTiming: { ...still.leaseTiming, sendMs: 60_000 } })
  await join(url, 'other')
  await eventually(() => host.placement.peers).toHaveLength(1)
  for (const clock of [Date, performance]) {
    expect([host.leases.maySend, host.mayBeat]).toEqual([true, true])
    const later = clock.now() + 60_001
    const moved = vi.spyOn(clock, 'now').mockReturnValue(later)
    expect([host.leases.maySend, host.mayBeat]).toEqual([false, false])
    moved.mockRestore()
    await host.leases.renew()
  }
})

test('a lone tower that has lost its database sends no order, but keeps up its heartbeat', async () => {
  const relay = await startRelay(await usedDatabase())
  const { host } = await join(relay.url, 'lone')
  relay.cut()
  await eventually(() => [host.leases.maySend, host.mayBeat]).toEqual([false, true])
})

test('a frozen process’s open transaction is ended, and does not hold up the takeover', async () => {
  const url = await usedDatabase()
  const { host } = await join(url, 'frozen', still)
  const { host: next } = await join(url, 'next')
  const stuck = postgres(url, { max: 1, connection: { application_name: `${host.process.id} pages` } })
  onTestFinished(() => stuck.end({ timeout: 0 }))
  await stuck.unsafe('begin; select from desks for update')
  await query(
    url,
    `update processes set expires_at = now() where name = 'frozen'; update leases set expires_at = now()`,
  )
  await eventually(() => next.has('demo')).toBe(true)
  expect(await CALLS.changeDesk(next, { desk: 'demo', patch: { name: 'Next' } })).toMatchObject({ name: 'Next' })
})

test('after an outage of the database each process keeps its desks, whichever is back first', async () => {
  const url = await usedDatabase()
  const [slow, fast] = [await startRelay(url), await startRelay(url)]
  const patient = { leaseTiming: { ...leaseTiming, graceMs: 600_000 } }
  const holder = await join(slow.url, 'holder', patient)
  const other = await join(fast.url, 'other', patient)
  fast.cut()
  await eventually(() => other.host.leases.failing).toBe(true)
  slow.cut()
  await query(url, 'update leases set expires_at = now(), quiet_at = now()')
  fast.mend()
  await eventually(() => other.host.databaseUp).toBe(true)
  await other.host.placement.look()
  slow.mend()
  await eventually(() => holder.host.databaseUp).toBe(true)
  expect([holder.host.has('demo'), other.host.has('demo')]).toEqual([true, false])
})

test('a clean stop hands over at once, and a start does not wait out the lease of a process that is gone', async () => {
  const url = await usedDatabase()
  const first = await join(url, 'first', still)
  const second = await join(url, 'second', { leaseTiming: { ...still.leaseTiming, sendMs: 600_000 } })
  await first.host.stop()
  await eventually(() => second.host.has('demo')).toBe(true)
  await second.host.store.close()
  await eventually(() =>
    query(url, `select from pg_stat_activity where application_name = '${second.host.process.id}'`),
  ).toEqual([])
  const third = await join(url, 'third', { leaseTiming: { ...still.leaseTiming, graceMs: 600_000 } })
  expect(third.host.has('demo')).toBe(true)
})

test('processes that start together make one first desk, and one for their tape', async () => {
  vi.stubEnv('TOWER_DEMO_MINUTES', '0')
  const url = await emptyDatabase()
  const tape = { path: quietTape(), speed: 1 }
  const all = await Promise.all(['a', 'b', 'c'].map((name) => join(url, name, { tape })))
  expect(all.map(({ openedDesk }) => openedDesk)).toEqual(['tape', 'tape', 'tape'])
  expect(await query(url, 'select id from desks order by id')).toEqual([{ id: 'demo' }, { id: 'tape' }])
})

test('a tape desk waits, and says why, until a process can read its tape', async () => {
  const [url, path] = [await usedDatabase(), quietTape()]
  await (await join(url, 'first', { tape: { path, speed: 1 } })).host.stop()
  renameSync(path, `${path}.away`)
  const { call } = await join(url, 'second')
  const why = expect.stringContaining(`No process can read ${path}`)
  expect(await call('getDesk', { desk: 'tape' })).toMatchObject({ unattended: why, tape: { error: null } })
  expect(await call('getHealth', null)).toMatchObject({ faults: [{ desk: 'tape', detail: why }] })
  expect((await call('getConditions', null)).desks).toMatchObject([{ standing: [{ name: 'unattended', body: why }] }])

  renameSync(`${path}.away`, path)
  await eventually(() => runnerOf(url, 'tape')).toBe('second')
  await eventually(() => call('getDesk', { desk: 'tape' })).toMatchObject({ unattended: null })
})

test('a process for pages keeps a desk only while no process for desks is up', async () => {
  const [url, path] = [await usedDatabase(), quietTape()]
  await (await join(url, 'first', { tape: { path, speed: 1 } })).host.stop()
  renameSync(path, `${path}.away`)
  const { call } = await join(url, 'pages', { role: 'pages' })
  const why = async () => (await call('getDesk', { desk: 'tape' })).unattended
  expect(await why()).toContain('Only processes that serve pages are up')
  await join(url, 'engine')
  await eventually(why).toContain(`No process can read ${path}`)
})

test('no migration runs under a process, and a process that was away does not return to newer tables', async () => {
  const url = await usedDatabase()
  const { host } = await join(url, 'pages', { role: 'pages' })
  await migrateDatabase(url, joinPath(ROOT, 'drizzle'))
  await query(url, 'update oddstower_migrations set created_at = created_at - 1')
  await expect(migrateDatabase(url, joinPath(ROOT, 'drizzle'))).rejects.toThrow(
    'An older version of Oddstower is running',
  )
  await host.stop()

  await query(url, 'update oddstower_migrations set created_at = created_at + 2')
  const late = makeHost(url)
  await expect(late.open()).rejects.toMatchObject({ code: 'DATABASE_TOO_NEW' })
  await late.stop()
})
