import { spawnSync } from 'node:child_process'
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { stopEngine } from '@/lib/services/engine'
import { apiOf, eventually, guardWith, start, usedDatabase } from '@/test/engine/host/engine'
import { at, BUY, books, HOUR, market, quietTape, roundTrips, writeTape } from '@/test/engine/host/tapes'
import { startRelay } from '@/test/fakes/relay'
import { makeKey, PASSWORD } from '@/test/support/sign-in'
import { ROOT, scratchFolder } from '@/test/support/tower'

const TAPE = 'desk="tape",execution="paper"'
const promtool = (args: string[], input?: string) => spawnSync('promtool', args, { input, encoding: 'utf8' })

async function scrape(headers?: Record<string, string>) {
  const reply = await apiOf('demo').send('GET', '/metrics', undefined, headers)
  expect([reply.status, reply.headers.get('Content-Type')]).toEqual([200, 'text/plain; version=0.0.4; charset=utf-8'])
  const text = await reply.text()
  const series = [...text.matchAll(/^oddstower_(.*) (\S+)$/gm)].map(([, name, value]) => [name, Number(value)])
  expect(new Map(series as [string, number][]).size, 'series that come twice').toBe(series.length)
  return { text, ...Object.fromEntries(series) }
}

async function tradedTape() {
  const dataDir = scratchFolder()
  vi.stubEnv('TOWER_DATA_DIR', dataDir)
  onTestFinished(() => rmSync(dataDir, { recursive: true }))
  const strangers = Array.from({ length: 20 }, (_, index) => [
    { type: 'frame', feed: `stranger ${index}`, data: {} },
    { type: 'feed', role: 'books', source: `stranger ${index}`, state: 'up' },
  ]).flat()
  const tape = writeTape(at(0, market(), ...strangers), roundTrips(2), at(20 * HOUR, ...books(49)))
  const api = await start(await usedDatabase(), tape, 20)
  await eventually(() => api.list('/trades')).toHaveLength(2)
  await api.ok('PATCH', '/desks/tape', { name: 'a"} 1\nfake{b="\\' })
  await api.ok('POST', '/halt')
  expect(await api.refusal('POST', '/orders', BUY)).toEqual([422, 'RISK_HALTED'])
  return api
}

test('the figures are the desk’s own, and text from users and tapes makes no series', async () => {
  const api = await tradedTape()
  const stream = await api.send('GET', '/stream')
  const [metrics, desk] = [await scrape(), await api.desk()]
  await stream.body?.cancel()
  expect(Number(desk.pnl)).toBeLessThan(0)
  expect(metrics).toMatchObject({
    engine_up: 1,
    database_up: 1,
    open_streams: 1,
    [`desk_info{${TAPE},name="a\\"} 1 fake{b=\\"\\\\",data="tape"}`]: 1,
    [`desk_state{${TAPE},state="halted"}`]: 1,
    [`desk_state{${TAPE},state="active"}`]: 0,
    [`desk_equity_dollars{${TAPE}}`]: Number(desk.equity),
    [`desk_pnl_dollars{${TAPE}}`]: Number(desk.pnl),
    [`orders_total{${TAPE}}`]: 4,
    [`fills_total{${TAPE}}`]: 4,
    [`refusals_total{${TAPE},code="RISK_HALTED"}`]: 1,
    [`feed_frames_total{${TAPE},role="books",venue="polymarket"}`]: 4,
    [`feed_frames_total{${TAPE},role="books",venue=""}`]: 20,
    [`order_step_seconds_count{${TAPE},step="committed"}`]: 4,
    'outbox_deliveries{channel="telegram",state="waiting"}': 0,
  })
  const positive = [
    `commit_seconds_count{${TAPE}}`,
    'heap_used_bytes{thread="engine"}',
    'heap_used_bytes{thread="main"}',
    'stored_bytes{kind="money"}',
    'disk_free_bytes',
  ]
  for (const name of positive) expect(metrics[name], name).toBeGreaterThan(0)
  expect(metrics.text).not.toMatch(/stranger|desk="demo"|step="acknowledged"/)

  const manual = readFileSync(join(ROOT, 'docs', 'operations.md'), 'utf8')
  for (const [, name] of metrics.text.matchAll(/^# TYPE oddstower_(\w+)/gm)) expect(manual).toContain(`\`${name}\``)
})

test('promtool accepts the metrics, and the manual’s alert rules', async ({ skip }) => {
  skip(promtool(['--version']).status !== 0, 'promtool is not on the PATH')
  await tradedTape()
  expect(promtool(['check', 'metrics'], (await scrape()).text)).toMatchObject({ status: 0, stderr: '' })
  const [rules] = /^groups:[^`]+/m.exec(readFileSync(join(ROOT, 'docs', 'operations.md'), 'utf8')) ?? ['']
  const file = join(String(process.env.TOWER_DATA_DIR), 'rules.yml')
  writeFileSync(file, rules)
  expect(promtool(['check', 'rules', file]).stdout).toMatch(/SUCCESS: [1-9]\d* rules/)
})

test('a read key sent as a bearer token opens them, also while the database or the engine is down', async () => {
  const relay = await startRelay(await usedDatabase())
  const api = await start(relay.url, quietTape())
  await guardWith({ TOWER_PASSWORD: PASSWORD })
  const bearer = async (scope: string) => ({
    Authorization: `Bearer ${(await makeKey(api.send, { scopes: [scope] })).key}`,
  })
  const [read, halt] = [await bearer('read'), await bearer('halt')]
  const refusal = (headers?: Record<string, string>) => api.refusal('GET', '/metrics', undefined, headers)
  expect(await refusal()).toEqual([401, 'NOT_SIGNED_IN'])
  expect(await refusal({ Authorization: 'Bearer otk_wrong' })).toEqual([401, 'UNKNOWN_KEY'])
  expect(await refusal(halt)).toEqual([403, 'FORBIDDEN'])
  expect(await scrape({ Authorization: 'Bearer of-a-proxy', 'X-API-Key': read.Authorization.slice(7) })).toMatchObject({
    database_up: 1,
  })

  relay.cut()
  const cutOff = await scrape(read)
  expect(cutOff).toMatchObject({ engine_up: 1, database_up: 0 })
  expect(cutOff.text).not.toContain('oddstower_database_size_bytes')
  expect(await api.ok('GET', '/storage', undefined, read)).toMatchObject({ database: null })

  relay.mend()
  await stopEngine()
  const stopped = await scrape(read)
  expect(stopped).toMatchObject({ engine_up: 0, 'heap_used_bytes{thread="main"}': expect.any(Number) })
  expect(stopped.text).not.toContain('desk=')
})
