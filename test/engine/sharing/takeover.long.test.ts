import postgres from 'postgres'
import { expect, onTestFinished, test } from 'vitest'
import { type Answer, type HostSettings, unwrap } from '@/lib/engine/host/protocol'
import { query, usedDatabase } from '@/test/engine/host/engine'
import { quietTape } from '@/test/engine/host/tapes'
import { orderIn, soon } from '@/test/engine/real/desk-rig'
import { startEngine } from '@/test/engine/real/forked-engine'
import { expectSameBooks, LOOSE_LIMITS } from '@/test/engine/real/random-trading'
import { deskRequest, settingsFor } from '@/test/engine/real/venue-desk'
import { START_VENUE } from '@/test/fakes/venues'
import { leaseTiming, runnerOf, runOut } from './tower'

// Each engine here is a process of its own, which is killed or frozen by a signal.

const ok = async <Value>(asked: Promise<Answer<Value> | null>) => unwrap((await asked) as Answer<Value>)

function starter(url: string, settings: Record<string, string> = {}) {
  return (name: string, more: Partial<HostSettings> = {}, env = settings) =>
    startEngine(url, env, { name, leaseTiming, ...more })
}

async function realTower() {
  const [venue, url] = await Promise.all([START_VENUE.polymarket({}), usedDatabase()])
  const settings = await settingsFor([venue])
  const start = starter(url, settings)
  const [first, second] = await Promise.all([start('first'), start('second')])
  await ok(first.call('createRealDesk', deskRequest([{ venue: 'polymarket' }])))
  await ok(first.call('changeConfig', { desk: 'real', actor: 'test', note: null, patch: LOOSE_LIMITS }))
  const buy = (price: string) => ({
    desk: 'real',
    actor: 'test',
    order: orderIn(venue.marketId, `buy 10 ${venue.outcomes[0]} at ${price}`),
  })
  const readyIn = (engine: typeof first) =>
    soon(async () => {
      const view = await engine.tower()
      return [view?.desk.unattended, view?.venues[0]?.problems, view?.markets[0]?.bookStale]
    }).toEqual([null, [], false])
  await readyIn(first)
  return { venue, url, settings, start, first, second, buy, readyIn }
}

test('a paper desk outlives its process, and is traded all along through one that only serves pages', async () => {
  const url = await usedDatabase()
  const start = starter(url)
  const first = await start('first', { tape: { path: quietTape(), speed: 1 } })
  const [second, pages] = await Promise.all([start('second'), start('pages', { role: 'pages' })])
  const tower = () => ok(pages.call('getTower', { desk: 'tape' }))
  const [market] = (await tower()).markets
  const order = orderIn(market?.id ?? '', `buy 10 ${market?.outcomes[0]?.name} at 0.50`)
  const request = { desk: 'tape', actor: 'test', order, idempotency: { key: 'once', fingerprint: '' } }
  const placed = await ok(pages.call('placeOrder', request))
  await soon(async () => (await tower()).positions).toMatchObject([{ shares: '10' }])
  await soon(() => pages.commits).toContainEqual({ desk: 'tape', topics: expect.arrayContaining(['fills']) })

  first.kill()
  await first.dead
  // Halt waits for the desk's next process.
  expect(await ok(pages.call('changeDesk', { desk: 'tape', patch: { state: 'halted' } }))).toMatchObject({
    state: 'halted',
  })
  await soon(() => runnerOf(url, 'tape')).toBe('second')
  await soon(tower).toMatchObject({ desk: { state: 'halted', unattended: null }, positions: [{ shares: '10' }] })
  expect(await ok(pages.call('placeOrder', request))).toEqual(placed)

  await second.stop()
  await soon(async () => (await tower()).desk.unattended).toContain('Only processes that serve pages are up')
  expect(await query(url, `select count(*)::int as fills from fills where desk = 'tape'`)).toEqual([{ fills: 1 }])
})

test('a real desk goes only to a process with its keys, which reconciles before it trades', async () => {
  const { venue, url, settings, start, first, second, buy, readyIn } = await realTower()
  const { POLYMARKET_PRIVATE_KEY, ...keyless } = settings
  const [stranger] = await Promise.all([start('keyless', {}, keyless), second.stop()])
  await ok(stranger.call('placeOrder', buy('0.30')))
  await soon(() => venue.orders()).toMatchObject([{ isOpen: true }])

  first.kill()
  await first.dead
  venue.hit(venue.orders()[0]?.ref ?? '', 4_000_000)
  await soon(async () => (await stranger.tower())?.desk.unattended).toContain('Set POLYMARKET_PRIVATE_KEY')
  expect(await stranger.call('placeOrder', buy('0.31'))).toMatchObject({ failure: { code: 'DESK_NOT_RUNNING' } })

  // The new process can learn nothing of the account, and so must not trade.
  venue.disturbCalls((call) => (call.method === 'GET' ? { request: 'lose' } : undefined))
  const third = await start('third')
  await soon(async () => (await third.tower())?.markets[0]?.bookStale).toBe(false)
  expect(await runnerOf(url, 'real')).toBe('third')
  expect(await stranger.call('placeOrder', buy('0.32'))).toMatchObject({ failure: { kind: 'refused' } })
  venue.disturbCalls(null)
  await readyIn(stranger)
  await soon(async () => (await stranger.tower())?.positions).toMatchObject([{ shares: '4' }])

  await ok(stranger.call('placeOrder', buy('0.52')))
  await soon(() => venue.orders().map(({ isOpen }) => isOpen)).toEqual([false, false])
  await soon(() => expectSameBooks(url, venue)).toBe(2)
  expect(venue.violations()).toEqual([])
})

test('a process that froze between an order’s commit and its sending does not send it when it wakes', async () => {
  const { venue, url, first, second, buy, readyIn } = await realTower()
  const gate = postgres(url, { max: 1 })
  onTestFinished(() => gate.end({ timeout: 0 }))
  await gate.unsafe(`select pg_advisory_lock(7);
    create function wait() returns trigger language plpgsql as $$ begin perform pg_advisory_xact_lock(7); return new; end $$;
    create trigger signed before update on desks for each row when (new.memory->>'real' like '%"ref": "0x%')
      execute function wait()`)
  void first.call('placeOrder', buy('0.52'))
  const waiting = `select from pg_locks join pg_database on oid = database
    where datname = current_database() and objid = 7 and not granted`
  await soon(() => gate.unsafe(waiting)).toHaveLength(1)
  first.signal('SIGSTOP')
  await gate`select pg_advisory_unlock(7)`
  // The order's hash is stored, and the answer that says so waits in the frozen process's socket.
  await soon(() => query(url, `select from desks where memory->>'real' like '%"ref": "0x%'`)).toHaveLength(1)

  await runOut(url, 'first')
  await soon(() => runnerOf(url, 'real')).toBe('second')
  first.signal('SIGCONT')
  await soon(() => first.log.join()).toContain('Another process has taken desk real')
  await soon(async () => (await second.tower())?.orders).toEqual([])
  await readyIn(first)
  expect(venue.orders()).toEqual([])

  await ok(first.call('placeOrder', buy('0.30')))
  await soon(() => venue.orders()).toMatchObject([{ isOpen: true }])
  expect([await runnerOf(url, 'real'), venue.violations()]).toEqual(['second', []])
})

test('an order that was waiting for a frozen process is stored and sent by nobody', async () => {
  const { venue, url, first, second, buy, readyIn } = await realTower()
  first.signal('SIGSTOP')
  const direct = first.call('placeOrder', buy('0.52'))
  await runOut(url, 'first')
  await soon(() => runnerOf(url, 'real')).toBe('second')
  await readyIn(second)
  await ok(second.call('placeOrder', buy('0.30')))
  await soon(() => venue.orders()).toHaveLength(1)

  first.signal('SIGCONT')
  // If the process learns of its loss before it reads the call, it passes that on, which is as good.
  const wasPassedOn = 'value' in ((await direct) ?? {})
  await soon(() => first.log.join()).toContain('Another process has taken desk real')
  const prices = await query(url, `select price::float8 from orders where desk = 'real' order by id`)
  expect(prices.map(({ price }) => price)).toEqual(wasPassedOn ? [0.3, 0.52] : [0.3])
  await soon(() => venue.orders()).toHaveLength(prices.length)
  expect(venue.orders()[0]).toMatchObject({ isOpen: true })
})
