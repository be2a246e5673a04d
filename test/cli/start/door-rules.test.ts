import { rmSync, writeFileSync } from 'node:fs'
import { createServer, request } from 'node:http'
import { join } from 'node:path'
import { json } from 'node:stream/consumers'
import { afterAll, expect, test } from 'vitest'
import { doorWarnings, readDoorSettings } from '@/lib/cli/start/door-settings'
import { openFrontDoor } from '@/lib/cli/start/front-door'
import { readStartSettings } from '@/lib/cli/start/settings'
import { scratchFolder } from '@/test/support/tower'

const GUARDED = { TOWER_PASSWORD: 'a long enough password' }
const PUBLIC = { ...GUARDED, TOWER_PUBLIC_URL: 'https://tower.example' }
const PROXIED = { ...PUBLIC, TOWER_TRUSTED_PROXIES: '127.0.0.1, 10.0.0.0/8' }

const folder = scratchFolder()
afterAll(() => rmSync(folder, { recursive: true }))

const echo = createServer(({ headers }, response) =>
  response.end(
    JSON.stringify({
      address: headers['x-tower-address'],
      origin: headers['x-tower-origin'] ?? null,
      revalidates: 'x-prerender-revalidate' in headers,
    }),
  ),
)

/** Gives what the routes are told of the request, or the door's problem. */
async function knock(env: Record<string, string>, headers: Record<string, string>) {
  const door = await openFrontDoor('127.0.0.1', 0, { ...readDoorSettings(env), dev: false })
  door.open(echo)
  return new Promise((resolve, reject) => {
    request(new URL('/api/me', door.address), { headers }, async (reply) =>
      resolve({ ...((await json(reply)) as object), hsts: 'strict-transport-security' in reply.headers }),
    )
      .on('error', reject)
      .end()
  }).finally(door.close)
}

test.each([
  [GUARDED, { host: 'localhost:8080' }, { origin: 'http://localhost:8080', hsts: false }],
  [GUARDED, { host: '203.0.113.9:80', 'x-tower-origin': 'https://other.example' }, { origin: null }],
  [GUARDED, { host: 'other.example' }, { code: 'FOREIGN_HOST' }],
  [GUARDED, { host: 'other.example@localhost' }, { code: 'FOREIGN_HOST' }],
  [GUARDED, { host: 'localhost:8080', origin: 'http://localhost:9090' }, { code: 'FOREIGN_ORIGIN' }],
  [GUARDED, { 'x-forwarded-for': '203.0.113.9', 'x-tower-address': '203.0.113.9' }, { address: '127.0.0.1' }],
  [PUBLIC, { host: 'tower.example', origin: 'https://tower.example' }, { origin: 'https://tower.example', hsts: true }],
  [PUBLIC, { 'x-prerender-revalidate': '0'.repeat(32) }, { revalidates: false }],
  [PUBLIC, { host: 'TOWER.example:443' }, { origin: 'https://tower.example' }],
  [PUBLIC, { origin: 'https://tower.example' }, { origin: 'https://tower.example' }],
  [PUBLIC, { host: 'tower.example', origin: 'http://tower.example' }, { code: 'FOREIGN_ORIGIN' }],
  [PUBLIC, { host: 'other.example', 'x-forwarded-host': 'tower.example' }, { code: 'FOREIGN_HOST' }],
  [PROXIED, { 'x-forwarded-for': '192.0.2.1, 203.0.113.9:4711, 10.0.0.2' }, { address: '203.0.113.9' }],
  [PROXIED, { 'x-forwarded-for': '[2001:db8::1]:4711' }, { address: '2001:db8::1' }],
  [PROXIED, { 'x-forwarded-for': '192.0.2.1, nonsense' }, { address: '127.0.0.1' }],
  [
    { ...PUBLIC, TOWER_TRUSTED_PROXIES: '10.0.0.2' },
    { 'x-forwarded-for': '192.0.2.1, 10.0.0.2' },
    { address: '127.0.0.1' },
  ],
])('case %#: the door judges a request', async (env, headers, expected) => {
  expect(await knock(env, headers)).toMatchObject(expected)
})

function passwordFile(text: string) {
  const file = join(folder, crypto.randomUUID())
  writeFileSync(file, text)
  return { TOWER_PASSWORD_FILE: file }
}

test('a password, also from a file, allows any host', () => {
  const { host, door } = readStartSettings({ host: '0.0.0.0' }, passwordFile('\uFEFF short \r\n'))
  expect([host, door.password]).toEqual(['0.0.0.0', ' short '])
  expect(doorWarnings(host, door)).toEqual([expect.stringContaining('shorter'), expect.stringContaining('plain HTTP')])
  expect(readStartSettings({ host: '[::]' }, GUARDED).host).toBe('::')
  expect(doorWarnings('0.0.0.0', readDoorSettings(PROXIED))).toEqual([])
})

test.each([
  [{}, { ...GUARDED, ...passwordFile('x') }, 'not both'],
  [{}, { TOWER_PASSWORD_FILE: 'hunter2' }, /^Cannot read (?!.*hunter2).*ENOENT/],
  [{}, passwordFile('\n'), 'must hold the password'],
  [{}, { TOWER_PUBLIC_URL: 'https://tower.example' }, 'TOWER_PUBLIC_URL needs TOWER_PASSWORD'],
  [{}, { ...GUARDED, TOWER_PUBLIC_URL: 'https://tower.example/app' }, 'with no path'],
  [{}, { ...GUARDED, TOWER_TRUSTED_PROXIES: '0.0.0.0/0' }, 'not "0.0.0.0/0"'],
  [{}, { TOWER_RATE_LIMIT: '0' }, 'TOWER_RATE_LIMIT must be'],
  [{ host: '0.0.0.0:80' }, GUARDED, 'with no port'],
  [{ host: '' }, GUARDED, '--host must be'],
])('case %#: a bad setting is refused', (flags, env, message) => {
  expect(() => readStartSettings(flags, env)).toThrow(message)
})
