import { expect, test } from 'vitest'
import { advisorRuns } from '@/db/advisor-schema'
import { insertProposals } from '@/db/queries/advisor-proposals'
import { readChannelSettings, type TelegramSettings } from '@/lib/services/channels/settings'
import { TelegramBot } from '@/lib/services/channels/telegram/bot'
import { readDatabase } from '@/lib/services/engine'
import { eventually, query } from '@/test/engine/host/engine'
import { BUY } from '@/test/engine/host/tapes'
import type { Posted } from '@/test/fakes/telegram'
import { alert, channelsRig, HOUR, raise } from './rig'

const [OWNER, STRANGER] = [4242, 666]

async function botRig(more: Record<string, string> = {}) {
  const rig = await channelsRig(['telegram'], { TELEGRAM_USER_IDS: `7, ${OWNER}`, ...more })
  const { telegram, api } = rig
  telegram.limitsRate = false
  const settings = readChannelSettings(rig.env).telegram as TelegramSettings
  const newBot = () => new TelegramBot(settings, rig.newBackground(), rig.clock)
  const bot = newBot()
  return {
    ...rig,
    bot,
    newBot,
    audit: async () => (await api.list('/audit')).filter(({ credential }) => credential === 'telegram').reverse(),
    /** Gives the bot's answer. */
    async ask(...message: Parameters<typeof telegram.write>) {
      const before = telegram.posted.length
      telegram.write(...message)
      await bot.poll()
      await eventually(() => telegram.posted.length).toBe(before + 1)
      return telegram.texts[before]
    },
    /** Gives the answer to each press. All of them arrive in one poll. */
    async pressAll(...presses: [from: number, on: Posted, data: string][]) {
      const ids = presses.map((press) => telegram.press(...press))
      await bot.poll()
      await eventually(() => ids.every((id) => telegram.answers.has(id))).toBe(true)
      return ids.map((id) => telegram.answers.get(id))
    },
    /** An open proposal to set the maker's budget, and the message that offers it. */
    async propose(budget: string) {
      const { version, strategies } = await api.ok('GET', '/config')
      const changes = [
        { path: 'strategies.maker.params.budget', before: strategies.maker.params.budget, after: budget },
      ]
      const [desk, now, title] = [api.id, Date.now(), `Budget to ${budget}`]
      const [{ id }] = await readDatabase(async (db) => {
        const ran = { desk, actor: 'test', scheduled: false, startedAt: now, heardAt: now, simulated: true, notes: [] }
        const [run] = await db
          .insert(advisorRuns)
          .values({ ...ran, status: 'done' })
          .returning()
        const terms = {
          desk,
          title,
          reason: '',
          changes,
          testedVersion: version,
          createdAt: now,
          expiresAt: now + HOUR,
        }
        return insertProposals(db, [{ ...terms, run: run.id, source: 'sweep', status: 'open' }])
      })
      await raise(alert('Before it'), alert(title, { kind: 'advice', proposal: id }), alert('After it'))
      for (const ms of [0, 30_000, 1000, 1000]) await rig.runAfter(ms)
      const message = telegram.posted.findLast(({ buttons }) => buttons.length > 0) as Posted
      expect(message.text).toMatch(new RegExp(`^[^\n]*${title}\n[^\n]*$`))
      const [approve, dismiss] = message.buttons.map(({ callback_data }) => callback_data)
      return { id, message, approve, dismiss }
    },
  }
}

test('with only a token, the bot tells a new user their ids, and obeys nobody', async () => {
  const { api, ask, view, telegram, bot, pass } = await botRig({ TELEGRAM_CHAT_ID: '', TELEGRAM_USER_IDS: '' })
  expect(await ask(55, '/start@Tower_Bot', { chat: -900 })).toContain('TELEGRAM_CHAT_ID=-900\nTELEGRAM_USER_IDS=55')
  expect(await ask(55, '/halt')).toContain('not among the users')
  expect(await api.desk()).toMatchObject({ state: 'active' })
  expect(await view('telegram')).toMatchObject({ status: 'not-set-up', bot: { username: 'tower_bot', problem: null } })

  telegram.hasWebhook = true
  await bot.poll()
  expect((await view('telegram')).bot?.problem).toContain('a bot of its own')
  telegram.hasWebhook = false
  pass(1000)
  await bot.poll()
  expect((await view('telegram')).bot?.problem).toBeNull()
})

test('a command is not obeyed by a process that lost the loops while it waited for it', async () => {
  const { api, telegram, env, clock, newBackground } = await botRig()
  const background = newBackground(() => background.stop())
  telegram.write(OWNER, '/halt')
  await new TelegramBot(readChannelSettings(env).telegram as TelegramSettings, background, clock).poll()
  expect([background.signal.aborted, (await api.desk()).state]).toEqual([true, 'active'])
})

test('/status and /halt answer listed users only, and a halt is audited under their name', async () => {
  const { api, ask, audit, telegram, bot } = await botRig()
  await api.ok('POST', '/orders', { ...BUY, price: '0.10' })
  expect(await ask(OWNER, '/status')).toMatch(
    /^\[Replay, not real money\] .*: active\nEquity \$1000\.00.*\n.*open orders: 1/,
  )
  for (const text of ['/status', '/halt', '/halt tape']) {
    expect(await ask(STRANGER, text, { chat: OWNER })).toBe(
      'Nothing was done. You are not among the users who may command this bot.',
    )
  }
  expect(await ask(OWNER, '/halt', { ageSeconds: 600 })).toContain('ignored')
  expect(await ask(OWNER, '/halt <nope>')).toMatch(/^Nothing was done.*<nope>/)
  telegram.write(OWNER, '/halt@another_bot')
  telegram.write(OWNER, '/halt', { more: { forward_origin: { type: 'hidden_user' } } })
  telegram.write(OWNER, 'do not /halt')
  telegram.push({ message: { message_id: 1, date: 1, chat: { id: OWNER }, photo: [] } })
  await bot.poll()
  expect(await api.desk()).toMatchObject({ state: 'active' })

  const second = await api.ok('POST', '/desks', { data: 'demo' })
  expect((await ask(OWNER, '/HALT')).match(/^Halted/gm)).toHaveLength(2)
  for (const id of [api.id, second.id]) expect(await api.ok('GET', `/desks/${id}`)).toMatchObject({ state: 'halted' })
  await eventually(() => api.list('/orders?status=open')).toEqual([])
  const denied = { kind: 'denied', actor: 'telegram:666 (user666)', status: 403 }
  const done = { kind: 'operator', actor: 'telegram:4242 (user4242)', action: 'haltDesk', status: 200 }
  await eventually(audit).toMatchObject([denied, denied, { desk: '<nope>', status: 404 }, done, done])
})

test('the offset survives a restart, so no command is obeyed twice; and /halt needs no database', async () => {
  const { api, telegram, bot, newBot, database } = await botRig()
  const id = telegram.write(OWNER, '/halt')
  await bot.poll()
  await api.ok('POST', '/resume')
  const restarted = newBot()
  await restarted.poll()
  expect(telegram.offsets).toEqual([undefined, id + 1])
  expect(await api.desk()).toMatchObject({ state: 'active' })

  const [name, admin] = [new URL(database).pathname.slice(1), new URL('postgres', database).href]
  await query(admin, `alter database ${name} allow_connections false`)
  await query(admin, `select pg_terminate_backend(pid) from pg_stat_activity where datname = '${name}'`)
  telegram.write(OWNER, '/halt')
  const polled = restarted.poll()
  await eventually(() => api.desk()).toMatchObject({ state: 'halted' })
  await query(admin, `alter database ${name} allow_connections true`)
  await polled
  await eventually(() => api.ok('GET', '/tower')).toMatchObject({ databaseUp: true })
})

test('a listed user’s press approves once; a stranger’s, a repeated and an unknown one change nothing', async () => {
  const { api, telegram, propose, pressAll, audit } = await botRig()
  const { id, message, approve, dismiss } = await propose('7')
  expect(await pressAll([STRANGER, message, approve])).toEqual([expect.stringContaining('not among the users')])
  const unknown = [`approve:${'A'.repeat(22)}`, `approve:${id}`, '\0']
  expect(await pressAll(...unknown.map((data): [number, Posted, string] => [OWNER, telegram.posted[0], data]))).toEqual(
    unknown.map(() => expect.stringContaining('not known')),
  )
  expect(await api.ok('GET', '/config')).toMatchObject({ version: 1 })
  expect(message.buttons).toHaveLength(2)

  const used = expect.stringContaining('used already')
  expect(await pressAll([OWNER, message, approve], [OWNER, message, approve], [7, message, dismiss])).toEqual([
    'Approved as config version 2. Budget to 7',
    used,
    used,
  ])
  expect(await api.ok('GET', '/config')).toMatchObject({
    version: 2,
    strategies: { maker: { params: { budget: '7' } } },
  })
  expect((await api.list('/config/history'))[0].actor).toContain('telegram:4242')
  await eventually(() => message.buttons).toEqual([])
  await eventually(() => telegram.texts.at(-1)).toContain('Pressed by telegram:4242')
  await eventually(audit).toHaveLength(7)
  const entries = await audit()
  expect(entries.map(({ status }) => status)).toEqual([403, 404, 404, 404, 200, 409, 409])
  expect(JSON.parse(entries[4].input)).toEqual({ verdict: 'approve', proposal: id })
})

test('buttons dismiss, expire, are retired unpressed, and cannot approve what the advisor refuses', async () => {
  const { api, bot, propose, pressAll, pass, database } = await botRig()
  const [dismissed, stale, late, forgotten] = [
    await propose('6'),
    await propose('7'),
    await propose('8'),
    await propose('9'),
  ]
  expect(await pressAll([OWNER, dismissed.message, dismissed.dismiss])).toEqual(['Dismissed. Budget to 6'])
  await api.ok('PATCH', '/config', { strategies: { maker: { params: { budget: '11' } } } })
  expect(await pressAll([OWNER, stale.message, stale.approve])).toEqual([expect.stringContaining('is stale')])
  await bot.retireDeadButtons()
  expect(late.message.buttons).toHaveLength(2)

  pass(4 * HOUR)
  expect(await pressAll([OWNER, late.message, late.dismiss])).toEqual([expect.stringContaining('expired')])
  await eventually(() => late.message.buttons).toEqual([])
  await bot.retireDeadButtons()
  expect(forgotten.message.buttons).toEqual([])
  expect(await api.ok('GET', '/config')).toMatchObject({ version: 2 })
  const stored = await query(database, 'select status from advisor_proposals order by id')
  expect(stored.map(({ status }) => status)).toEqual(['dismissed', 'open', 'open', 'open'])
})
