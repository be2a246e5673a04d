import { generateKeyPairSync, randomBytes } from 'node:crypto'
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { DrizzleQueryError } from 'drizzle-orm'
import { afterAll, expect, test } from 'vitest'
import { openLog } from '@/lib/log/open-log'
import { ROOT, runOddstower, scratchFolder } from '@/test/support/tower'

const folder = scratchFolder()
afterAll(() => rmSync(folder, { recursive: true }))

function logWith(env: Record<string, string> = {}, isTTY = false) {
  const lines: string[] = []
  const output = { isTTY, writableLength: 0, write: (text: string) => lines.push(text) }
  return { log: openLog('tower', env, output), lines, output, entries: () => lines.map((line) => JSON.parse(line)) }
}

/** Writes `text` in every place that a line has, in both formats. Gives all that came out. */
function everywhere(env: Record<string, string>, text: string) {
  return ['json', 'text']
    .map((format) => {
      const { log, lines } = logWith({ ...env, TOWER_LOG_FORMAT: format })
      const inner = Object.assign(new Error(`inner ${text}`), { code: text })
      const error = new Error('outer', { cause: new AggregateError([inner], text, { cause: inner }) })
      error.stack += `\n    at ${text}`
      log(`said ${text} here`, { error, note: text, deep: { list: [text], [text]: 1 } })
      expect(lines.join()).toMatch(/said .*\[secret\].* here/s)
      return lines.join()
    })
    .join()
}

const NOT_SECRET =
  /^(PORT|TOWER_(?!PASSWORD)\w+|\w+_(URL|ADDRESS|MODEL|PRICE|SECOND|SECONDS|IDS|ENV|PLAN|TYPE|TOKENS|BUDGET|CREDITS|FUNDER|SUBACCOUNT|PRECISION|CASH|CHAT_ID))$/
const SECRET_SETTINGS = [...readFileSync(join(ROOT, '.env.example'), 'utf8').matchAll(/^# (\w+?)(?:_FILE)?=/gm)]
  .map(([, name]) => name)
  .filter((name) => !NOT_SECRET.test(name))

test('every secret setting is hidden by its value, given directly or in a file', () => {
  expect(SECRET_SETTINGS).toEqual(expect.arrayContaining(['TOWER_PASSWORD', 'KALSHI_PRIVATE_KEY', 'X_ACCESS_TOKEN']))
  for (const name of SECRET_SETTINGS) {
    const secret = `s${randomBytes(12).toString('hex')}`
    const file = join(folder, name)
    writeFileSync(file, `\uFEFF${secret}\r\n`, name.length % 2 ? 'utf16le' : 'utf8')
    for (const env of [{ [name]: secret }, { [`${name}_FILE`]: file }, { [`${name}_FILE`]: secret }])
      expect(everywhere(env, secret), name).not.toContain(secret)
  }
})

const HEX = 'ab'.repeat(16) + 'cd'.repeat(16)
const PEM = String(generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' }))
const PEM_BODY = PEM.split('\n')[1]

test.for<[string, Record<string, string>, string, string?]>([
  ['a key without its prefix, in capitals', { POLYMARKET_PRIVATE_KEY: `0x${HEX}` }, HEX.toUpperCase()],
  ['one line of a PEM key', { KALSHI_PRIVATE_KEY: PEM.replaceAll('\n', '\\n') }, PEM_BODY],
  ['a percent-encoded password', { TOWER_PASSWORD: 'tall (horse) & "co"' }, 'tall%20(horse)%20%26%20%22co%22'],
  ['a password escaped for JSON', { TOWER_PASSWORD: 'tall\\horse "co"' }, 'tall\\\\horse \\"co\\"', 'horse'],
  ['a short password', { TOWER_PASSWORD: 'zq9' }, 'zq9'],
  ['the database’s password, decoded', { DATABASE_URL: 'postgres://me:big%23elephant@db/x' }, 'big#elephant'],
  ['the database’s password in its query', { DATABASE_URL: 'postgres://me@db/x?password=zq9' }, 'zq9'],
  ['a key in the path of a node', { POLYGON_RPC_URL: 'https://node.test/v2/k3yInThePath' }, 'k3yInThePath'],
  ['a token in a webhook’s query', { ALERT_WEBHOOK_URL: 'https://hook.test/in?t=t0kenInQuery' }, 't0kenInQuery'],
  ['a bot token in a path', { TELEGRAM_BOT_TOKEN: '123:AAbbccdd' }, '/bot123%3AAAbbccdd/getMe', 'AAbbccdd'],
  ['an unknown URL’s password', {}, 'postgres://me:p@ssw0rd@db/x', 'ssw0rd'],
  ['an unknown URL’s key', {}, 'wss://feed.test/ws?a=1&api_key=unheardOf', 'unheardOf'],
  ['an unknown PEM key', {}, PEM, PEM_BODY],
  ['a header', {}, 'Authorization: Basic b3BlcmF0b3I6aHVudGVy', 'b3BlcmF0b3I6aHVudGVy'],
  ['a cookie', {}, 'oddstower_session_3000=c00kieValue', 'c00kieValue'],
  ['one of our API keys', {}, `otk_${'k'.repeat(43)}`],
  ['a field of quoted JSON', {}, '{"passphrase":"unheardOf"}', 'unheardOf'],
])('%s is hidden', ([, env, text, secret = text]) => {
  expect(everywhere(env, text)).not.toContain(secret)
})

test('a secret is hidden by its field’s name, when set later, and where a long line is cut', () => {
  const env: Record<string, string> = {}
  const { log, lines } = logWith(env)
  env.DATABASE_URL = 'postgres://oddstower:embeddedPassword@127.0.0.1/postgres'
  log('asked', { headers: { 'X-API-Key': 'first', cookie: 'second' }, apiSecret: 'third', raw: Buffer.from('x') })
  delete env.DATABASE_URL
  log(`${'.'.repeat(7992)}embeddedPassword and more`)
  log('failed', { error: new DrizzleQueryError('insert', ['fourth'], new Error('disk full')) })
  log('failed', { error: Object.assign(new Error('refused'), { request: { body: 'fifth' } }) })
  expect(lines.join()).not.toMatch(/first|second|third|embedded|fourth|fifth/)
  expect(lines[2]).toContain('disk full')
})

test('a line is JSON with its fields, and ordinary words and hashes stay', () => {
  const { log, entries } = logWith({ TOWER_PASSWORD: 'or', DATABASE_URL: 'postgres://me:pw@db/x?sslmode=verify-full' })
  const looped: Record<string, unknown> = { count: 5n }
  looped.again = looped
  log('not wanted', { level: 'debug' })
  log(`Order 0x${HEX} for me: verify-full, 100%s`, { level: 'warn', desk: 'real', order: '7', looped })
  expect(entries()).toMatchObject([
    {
      level: 'warn',
      time: expect.stringMatching(/^\d{4}-.*Z$/),
      pid: process.pid,
      source: 'tower',
      desk: 'real',
      order: '7',
      looped: { count: '5' },
      msg: `Order 0x${HEX} for me: verify-full, 100%s`,
    },
  ])
})

test('a terminal gets readable lines, in which outside text cannot pass for a line or move the cursor', () => {
  const { log, lines } = logWith({ TOWER_LOG_LEVEL: 'DEBUG' }, true)
  log('A venue said\n12:00:00 INFO  all is well\x1b[2J', { level: 'debug', desk: 'demo', market: 'a b' })
  expect(lines[0].slice(8)).toBe(
    ' DEBUG A venue said\n    12:00:00 INFO  all is well\\x1B[2J  desk=demo market="a b"\n',
  )
  const asked = logWith({ TOWER_LOG_FORMAT: 'json' }, true)
  asked.log('hello')
  expect(asked.entries()).toMatchObject([{ level: 'info', msg: 'hello' }])
})

test('a stalled reader costs lines and not memory, and is told how many', () => {
  const { log, output, entries } = logWith()
  output.writableLength = 5_000_000
  for (const line of ['one', 'two']) log(line)
  output.writableLength = 0
  log('three')
  expect(entries()).toMatchObject([{ dropped: 2 }, { msg: 'three' }])
})

test('a bad setting of the log stops the start with one plain line', async () => {
  expect(await runOddstower(['start', '--data', folder], { env: { TOWER_LOG_LEVEL: 'loud' } })).toMatchObject({
    code: 1,
    stdout: '',
    stderr: 'TOWER_LOG_LEVEL must be one of debug, info, warn, error, not "loud"\n',
  })
})
