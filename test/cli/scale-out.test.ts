import { readdirSync, rmSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { freshDatabase } from '@/test/support/database'
import { EMPTY_DEMO, scratchFolder, spawnTower } from '@/test/support/tower'
import { writeSmallTape } from './small-tape'
import { apiOf, patience } from './tower-api'

/** Gathers the events of a desk's stream, and connects no second time. */
async function watch(url: string, desk: string) {
  const { body } = await fetch(`${url}/api/stream?desk=${desk}`)
  const seen = { text: '' }
  const gather = new WritableStream({ write: (text) => void Object.assign(seen, { text: seen.text + text }) })
  body
    ?.pipeThrough(new TextDecoderStream())
    .pipeTo(gather)
    .catch(() => {})
  return (event: string) =>
    [...seen.text.matchAll(new RegExp(`event: ${event}\ndata: (.*)\n`, 'g'))].map(([, json]) => JSON.parse(json))
}

test('three commands on one database are one tower, which outlives the process that runs its desk', async () => {
  const dataDir = scratchFolder()
  onTestFinished(() => rmSync(dataDir, { recursive: true }))
  const env = { ...EMPTY_DEMO, DATABASE_URL: await freshDatabase() }
  async function start(name: string, ...args: string[]) {
    const tower = spawnTower({ dataDir, args, env: { ...env, TOWER_NAME: name } })
    onTestFinished(async () => void (await tower.kill()))
    const [, url = ''] = await tower.printed(/running at (http:\/\/[^/\s]+)\S*\n/)
    return { ...tower, url, name }
  }
  const replay = ['--role', 'desks', '--tape', writeSmallTape(dataDir), '--speed', '0.25']
  const [web, ...engines] = await Promise.all([
    start('web', '--role', 'pages'),
    start('one', ...replay),
    start('two', ...replay),
  ])
  const api = apiOf({ url: web.url, desk: 'tape' })
  const processes = async () => (await api.call('GET', '/health')).processes
  const runner = async () => (await processes()).find(({ desks }) => desks.includes('tape'))?.name
  await expect.poll(runner, patience).toBeTruthy()
  const name = await runner()
  const [first, second] = engines[0].name === name ? engines : engines.toReversed()
  const statuses = ['/api/health', '/api/metrics', '/'].map(async (path) => (await fetch(second.url + path)).status)
  expect(await Promise.all(statuses)).toEqual([200, 200, 404])

  const events = await watch(web.url, 'tape')
  const shown = () => events('live').at(-1)
  const order = await api.bid('0.10', 'GTC')
  await expect.poll(() => shown()?.orders.map(({ id }) => id), patience).toContain(order.id)
  await expect.poll(() => events('changed').flatMap(({ topics }) => topics), patience).toContain('orders')

  await first.kill()
  // Halt waits for the desk's next process.
  expect(await api.call('POST', '/halt')).toMatchObject({ state: 'halted', unattended: null })
  await expect.poll(runner, patience).toBe(second.name)
  await expect.poll(shown, patience).toMatchObject({ desk: { state: 'halted', unattended: null }, orders: [] })
  await api.call('POST', '/resume')
  expect(Number((await api.bid('0.11', 'GTC')).id)).toBeGreaterThan(Number(order.id))
  await expect
    .poll(processes, patience)
    .toContainEqual(expect.objectContaining({ name: second.name, background: true }))

  expect(await second.stop()).toMatchObject({ code: 0 })
  await expect.poll(async () => (await api.desk()).unattended, patience).toContain('Only processes that serve pages')
  expect(readdirSync(dataDir).sort()).toEqual(['recordings', 'small tape.jsonl'])
})
