import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { afterAll, expect, test, vi } from 'vitest'
import { dispatch } from '@/app/api/_http/dispatch'
import { ROUTES } from '@/app/api/_routes'
import { inspectTapes } from '@/lib/engine/tapes/inspect'
import { withinLimits } from '@/lib/services/tapes/add-tape'
import { chooseTape, listTapes } from '@/lib/services/tapes/library'
import { emptyDatabase, eventually, start, usedDatabase } from '@/test/engine/host/engine'
import { HEADER, jsonLines, MARKET, spot, tapeFile } from '@/test/feeds/tape/files'
import { hasSharedData, sharedTape } from '@/test/support/shared-data'
import { scratchFolder } from '@/test/support/tower'

const TAPE = jsonLines(HEADER, MARKET, spot(5000))
const root = scratchFolder()
afterAll(() => rmSync(root, { recursive: true }))

async function rig(database = usedDatabase) {
  const dataDir = join(root, crypto.randomUUID())
  vi.stubEnv('TOWER_DATA_DIR', dataDir)
  const api = await start(await database())
  async function upload(query: string, body: BodyInit, init: RequestInit = {}) {
    const request = new Request(`http://localhost/api/tapes?${query}`, {
      method: 'POST',
      body,
      duplex: 'half',
      ...init,
    })
    const reply = await dispatch(ROUTES, request)
    return { status: reply.status, ...(await reply.json()) }
  }
  async function download(path: string) {
    const reply = await api.send('GET', path)
    const bytes = Buffer.from(await reply.arrayBuffer())
    expect(reply.status, bytes.toString('utf8', 0, 500)).toBe(200)
    return bytes
  }
  return { api, upload, download, folder: join(dataDir, 'tapes') }
}

const endless = (byte: number) =>
  new ReadableStream({ pull: (stream) => stream.enqueue(Buffer.alloc(1_000_000, byte)) })

test('a tape is uploaded under a safe, free name, and comes back byte for byte', async () => {
  const { api, upload, download, folder } = await rig()
  const name = `name=${encodeURIComponent('../My Café.jsonl')}`
  const view = { status: 201, title: 'Test', from: MARKET.t, to: MARKET.t + 5000, desk: null }
  expect(await upload(name, TAPE)).toMatchObject({ ...view, id: 'my-cafe.jsonl' })
  expect(await upload(name, Buffer.from(`\uFEFF${TAPE}`, 'utf16le'))).toMatchObject({ ...view, id: 'my-cafe-2.jsonl' })
  expect(await upload(name, gzipSync(TAPE))).toMatchObject({ ...view, id: 'my-cafe.jsonl.gz' })
  expect(await download('/tapes/my-cafe.jsonl.gz/download')).toEqual(gzipSync(TAPE))
  expect(await api.ok('GET', '/tapes/my-cafe.jsonl')).toMatchObject({ events: 2, markets: { count: 1 } })
  expect((await chooseTape({ id: 'my-cafe.jsonl' })).files).toEqual([join(folder, 'my-cafe.jsonl')])
  await expect(chooseTape({ id: 'my-cafe.jsonl', to: 5 })).rejects.toMatchObject({ code: 'EMPTY_SPAN' })
  expect(await api.refusal('DELETE', '/tapes/..%2Ftapes%2Fmy-cafe.jsonl')).toEqual([404, 'TAPE_NOT_FOUND'])

  for (const { id } of await listTapes()) await api.ok('DELETE', `/tapes/${id}`)
  expect(readdirSync(folder)).toEqual([])
})

test('an ambiguous CSV names its parameter, and no refusal leaves a file', async () => {
  const { upload, folder } = await rig()
  const csv = 'time,market,bid,ask\n03/04/2026 10:00,m,0.4,0.5'
  expect(await upload('name=a.csv', csv)).toMatchObject({ code: 'IMPORT_NEEDS_OPTION', errors: [{ path: 'dates' }] })
  expect(await upload('dates=maybe', csv)).toMatchObject({ status: 400, errors: [{ path: 'dates' }] })
  expect(await upload('name=b.jsonl', `${TAPE}oops\n`)).toMatchObject({ detail: 'b.jsonl, line 4: not JSON: "oops".' })
  expect(await upload('', '')).toMatchObject({ status: 400, detail: 'upload is empty.' })
  expect(await upload('', endless(65))).toMatchObject({ status: 400, code: 'LINE_TOO_LONG' })
  expect(await upload('', endless(10), { headers: { 'Content-Length': '1000000001' } })).toMatchObject({ status: 413 })
  const gone = new AbortController()
  const broken = new ReadableStream({
    pull(stream) {
      gone.abort()
      stream.enqueue(Buffer.from(TAPE))
    },
  })
  expect(await upload('', broken, { signal: gone.signal })).toMatchObject({ code: 'REQUEST_ABORTED' })
  expect(readdirSync(folder)).toEqual([])

  const added = await upload('name=a.csv&dates=day-first', csv)
  expect(added).toMatchObject({ id: 'a.jsonl.gz', title: 'a', depth: false, from: Date.UTC(2026, 3, 3, 10) })
  expect(added.notes.join()).toContain('no depth')
})

test('a body of no stated length is cut off at the limit', async () => {
  let passed = 0
  const drain = async () => {
    for await (const chunk of withinLimits(endless(65), 'endless', 3_000_000)) passed += chunk.length
  }
  await expect(drain()).rejects.toMatchObject({ code: 'BODY_TOO_LARGE' })
  expect(passed).toBe(3_000_000)
})

test('files put in the folder by hand are listed, or say why not, and are read again when they change', async () => {
  const { api, folder } = await rig()
  mkdirSync(folder, { recursive: true })
  writeFileSync(join(folder, 'My "day".jsonl'), TAPE)
  writeFileSync(join(folder, 'notes.txt'), 'hello')
  await eventually(() => api.ok('GET', '/tapes')).toMatchObject({
    data: [{ id: 'My "day".jsonl', to: MARKET.t + 5000 }],
    unread: [{ id: 'notes.txt', problem: expect.stringMatching(/^notes.txt, line 1: not a tape/) }],
  })
  writeFileSync(join(folder, 'My "day".jsonl'), TAPE + jsonLines(spot(9000)))
  await eventually(listTapes).toMatchObject([{ to: MARKET.t + 9000 }])
})

test('a running desk’s recording gives whole files, and the same ones when its span is chosen again', async () => {
  vi.stubEnv('TOWER_DEMO_MINUTES', '10')
  const { api, download } = await rig(emptyDatabase)
  await eventually(listTapes).toMatchObject([{ desk: 'demo', recording: true, origin: 'simulated' }])
  const [{ id }] = await listTapes()
  const first = await chooseTape({ id })
  const [report] = await inspectTapes(first.files)
  expect(report).toMatchObject({ warnings: [], from: expect.closeTo(first.from, -4), to: expect.closeTo(first.to, -4) })

  const next = await vi.waitFor(() => chooseTape({ id, from: first.to }), 30_000)
  expect([next.from, next.files.length]).toEqual([first.to, 1])
  const expectSame = async () => {
    for (const chosen of [first, next]) expect(await chooseTape(chosen)).toEqual(chosen)
  }
  await expectSame()
  await expect(chooseTape({ id, to: first.from })).rejects.toMatchObject({ code: 'EMPTY_SPAN' })
  const [joined] = await inspectTapes([tapeFile(await download(`/tapes/${id}/download?to=${first.to}`))])
  expect(joined.counts).toEqual(report.counts)

  await api.ok('PATCH', '/desks/demo', { recording: false })
  await expectSame()
  await api.ok('DELETE', `/tapes/${id}`)
  expect(await listTapes()).toEqual([])
}, 120_000)

test.skipIf(!hasSharedData)('recorded markets are uploaded and listed', async () => {
  const { api, upload } = await rig()
  for (const name of ['five-levels', '13-hours']) await upload(`name=${name}`, readFileSync(sharedTape(name)))
  expect(await listTapes()).toMatchObject([{ id: '13-hours.jsonl.gz' }, { origin: 'recorded', depth: true }])
  expect(await api.ok('GET', '/tapes/13-hours.jsonl.gz')).toMatchObject({
    events: 189_273,
    counts: { winners: 158, prints: 0 },
  })
})
