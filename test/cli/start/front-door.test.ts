import { once } from 'node:events'
import { createServer, request } from 'node:http'
import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest'
import { type FrontDoor, openFrontDoor } from '@/lib/cli/start/front-door'

const pages = createServer((_, response) => response.end('page')).on('upgrade', (_, socket) =>
  socket.end('HTTP/1.1 200 OK\r\nConnection: close\r\n\r\nsocket'),
)
const websocket = { connection: 'Upgrade', upgrade: 'websocket' }
let door: FrontDoor

beforeEach(async () => {
  door = await openFrontDoor('127.0.0.1', 0)
})
afterEach(() => door.close())

/** Gives the page's text, or the status and code of the problem. */
function ask(method: string, given: Record<string, string> = {}) {
  const headers = Object.fromEntries(
    Object.entries(given).map(([name, value]) => [name, value.replace('PORT', door.address.port)]),
  )
  return new Promise((resolve, reject) => {
    request(door.address, { method, headers }, async (reply) => {
      const body = await text(reply)
      const isProblem = reply.headers['content-type'] === 'application/problem+json'
      resolve(isProblem ? `${reply.statusCode} ${JSON.parse(body).code}` : body)
    })
      .on('error', reject)
      .end()
  })
}

test.each([
  ['POST', {}, 'page'],
  ['POST', { host: 'LOCALHOST:PORT', origin: 'http://localhost:PORT', 'sec-fetch-site': 'same-origin' }, 'page'],
  ['GET', { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' }, 'page'],
  ['GET', { ...websocket, origin: 'http://127.0.0.1:PORT' }, 'socket'],
  ['GET', { host: 'other.example:PORT' }, '403 FOREIGN_HOST'],
  ['GET', { host: 'localhost.other.example:PORT' }, '403 FOREIGN_HOST'],
  ['GET', { host: 'localhost:1' }, '403 FOREIGN_HOST'],
  ['GET', { host: 'other.example', 'x-forwarded-host': 'localhost:PORT' }, '403 FOREIGN_HOST'],
  ['GET', { ...websocket, host: 'other.example:PORT' }, '403 FOREIGN_HOST'],
  ['GET', { origin: 'https://other.example' }, '403 FOREIGN_ORIGIN'],
  ['POST', { origin: 'null' }, '403 FOREIGN_ORIGIN'],
  ['POST', { origin: 'http://127.0.0.1:1' }, '403 FOREIGN_ORIGIN'],
  ['OPTIONS', { origin: 'https://127.0.0.1:PORT' }, '403 FOREIGN_ORIGIN'],
  ['GET', { ...websocket, origin: 'https://other.example' }, '403 FOREIGN_ORIGIN'],
  ['POST', { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' }, '403 FOREIGN_ORIGIN'],
  ['GET', { 'sec-fetch-site': 'same-site', 'sec-fetch-dest': 'iframe' }, '403 FOREIGN_ORIGIN'],
  ['TRACE', {}, '405 METHOD_NOT_ALLOWED'],
])('%s %o gets %s', async (method, headers, expected) => {
  door.open(pages)
  expect(await ask(method, headers)).toBe(expected)
})

test('refuses a path that cannot be decoded', async () => {
  door.open(pages)
  expect(await (await fetch(new URL('/api/orders/%E0', door.address))).json()).toMatchObject({
    code: 'INVALID_REQUEST',
  })
})

test('is unavailable before it opens and once it drains', async () => {
  expect(await ask('GET')).toBe('503 TOWER_STARTING')
  door.open(pages)
  expect((await fetch(door.address)).headers.get('x-frame-options')).toBe('DENY')
  door.drain()
  expect(await ask('GET')).toBe('503 TOWER_STOPPING')
})

/** States a length, and sends none of it. */
async function announce(method: string, path: string, bytes: number) {
  const socket = connect(Number(door.address.port), '127.0.0.1')
  socket.write(`${method} ${path} HTTP/1.1\r\nHost: ${door.address.host}\r\nContent-Length: ${bytes}\r\n\r\n`)
  const [reply] = await once(socket, 'data')
  return { socket, reply: String(reply) }
}

test('only an upload may pass 1 MB, and the sender of one that was answered early is cut off', async () => {
  door.open(pages)
  expect((await announce('POST', '/api/tapes/history', 1_000_001)).reply).toMatch(/413.*1 MB/s)
  expect((await announce('PUT', '/api/tapes', 1_000_001)).reply).toMatch(/413.*1 MB/s)
  expect((await announce('POST', '/api/tapes', 1_000_000_001)).reply).toMatch(/413.*1 GB/s)
  const { socket, reply } = await announce('POST', '/api/tapes?name=a', 1_000_000_000)
  expect(reply).toMatch(/200 OK/)
  const sending = setInterval(() => socket.write('x'), 100)
  await new Promise((resolve) => socket.on('error', () => {}).on('close', resolve))
  clearInterval(sending)
})

test.each([
  ['/api/tapes', true, false],
  ['/api/tapes', false, true],
  ['/api/orders', true, true],
])('after five minutes a body for %s, still coming: %s, is cut off: %s', async (path, isComing, isCut) => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] })
  onTestFinished(() => void vi.useRealTimers())
  const reader = createServer()
  door.open(reader)
  const sent = request(new URL(path, door.address), { method: 'POST' }).on('error', () => {})
  sent.flushHeaders()
  const [received] = await once(reader, 'request')
  received.on('error', () => {})
  if (isComing) {
    sent.write('more')
    await once(received, 'data')
  }
  vi.advanceTimersByTime(300_000)
  expect(received.socket.destroyed).toBe(isCut)
})
