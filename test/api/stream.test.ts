import { expect, onTestFinished, test } from 'vitest'
import { watchDesk } from '@/lib/services/watch-desk'
import { towerView } from '@/lib/views/tower'
import { type apiOf, crash, start, usedDatabase } from '@/test/engine/host/engine'
import { BUY, quietTape } from '@/test/engine/host/tapes'

async function listen(api: ReturnType<typeof apiOf>) {
  const reply = await api.send('GET', '/stream')
  expect(reply.headers.get('Content-Type')).toBe('text/event-stream')
  expect(reply.headers.get('Cache-Control')).toContain('no-transform')
  const reader = (reply.body as ReadableStream).getReader()
  onTestFinished(() => reader.cancel())
  async function next() {
    const { done, value } = await reader.read()
    if (done) return { event: 'end' }
    const [, event, json = ''] = /^event: (\w+)\ndata: (.*)\n\n$/.exec(Buffer.from(value).toString()) ?? []
    return { event, data: JSON.parse(json) }
  }
  async function until(wanted: (news: Awaited<ReturnType<typeof next>>) => boolean) {
    while (!wanted(await next()));
  }
  return { next, until }
}

test('a stalled reader holds nobody up, and then gets the present and all topics that it missed', async () => {
  const api = await start(await usedDatabase(), quietTape())
  const [stalled, keen] = [await listen(api), await listen(api)]
  expect(towerView.parse((await stalled.next()).data).positions).toEqual([])

  await api.ok('PATCH', '/config', { risk: { maxOrder: 99 } })
  await api.ok('POST', '/orders', BUY)
  await keen.until(({ data }) => data.topics?.includes('fills'))
  expect(await api.list('/fills')).toHaveLength(1)
  await api.ok('POST', '/halt')
  await keen.until(({ data }) => data.desk?.state === 'halted')

  expect(await stalled.next()).toMatchObject({ event: 'live', data: { desk: { state: 'halted' }, positions: [{}] } })
  const { topics } = (await stalled.next()).data
  expect(topics).toEqual(expect.arrayContaining(['config', 'decisions', 'orders', 'fills', 'desks']))
})

test('a frame is encoded once, however many watch', async () => {
  const api = await start(await usedDatabase(), quietTape())
  const watchers = [1, 2].map(() => watchDesk(api.id, new AbortController().signal))
  const heard = watchers.map(() => new Set())
  const isShared = (event: unknown) => heard.every((events) => events.has(event))
  await Promise.all(
    watchers.map(async (watcher, index) => {
      for await (const event of watcher) if ([...(heard[index]?.add(event) ?? [])].some(isShared)) break
    }),
  )
  expect(String([...(heard[0] ?? [])].find(isShared))).toMatch(/^event: /)
})

test('a desk that stands still is repeated, and its stream ends when the engine dies', async () => {
  const api = await start(await usedDatabase())
  const stream = await listen(api)
  expect(await stream.next()).toEqual(await stream.next())
  const ended = stream.until(({ event }) => event === 'end')
  await crash()
  await ended
})
