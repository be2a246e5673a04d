import { expect, onTestFinished, test, vi } from 'vitest'
import { LOCAL_OPERATOR as who } from '@/lib/core/access'
import { CALLS } from '@/lib/engine/host/calls'
import { Exchange } from '@/lib/engine/host/sharing/exchange'
import { emptyDatabase, eventually, query, usedDatabase } from '@/test/engine/host/engine'
import { textOf } from '@/test/engine/own/own'
import { join, leaseTiming, runnerOf } from './tower'

const demo = { data: 'demo', actor: 'test' } as const

async function threeProcesses() {
  const url = await usedDatabase()
  const a = await join(url, 'a')
  const b = await join(url, 'b', { role: 'desks' })
  const pages = await join(url, 'pages', { role: 'pages' })
  for (const { host } of [a, b]) await eventually(() => host.placement.peers).toHaveLength(2)
  return { url, a, b, pages }
}

async function twoExchanges() {
  const url = await emptyDatabase()
  const served = vi.fn(async ({ input }) => ({ value: input }))
  const [asker, target] = ['asker', 'target'].map(
    (id) => new Exchange(url, id, { serve: served, hear() {}, listening() {}, isThere: () => true }),
  ) as [Exchange, Exchange]
  onTestFinished(async () => void (await Promise.all([asker.close(), target.close()])))
  await asker.open()
  const ask = (input: unknown, takenMs = 30_000, answeredMs = 30_000) =>
    asker.ask('target', { name: 'getTime', input }, { takenMs, answeredMs })
  return { url, target, served, ask }
}

test('a call of any size arrives as it was, and is carried out once however often it is looked for', async () => {
  const { url, target, served, ask } = await twoExchanges()
  await target.open()
  const input = { text: '\0é\uD800'.repeat(100_000), big: 2n ** 70n, nothing: undefined }
  const [answer] = await Promise.all([ask(input), target.poll(), target.poll(), target.poll()])
  await target.poll()
  expect(answer).toStrictEqual({ value: input })
  expect([served.mock.calls.length, await query(url, 'select from engine_calls')]).toEqual([1, []])
})

test('a call that nobody took in time is never carried out; one that was taken and not answered is unknown', async () => {
  const { target, served, ask } = await twoExchanges()
  expect(await ask('late', 50)).toBeNull()
  await target.open()
  await target.poll()
  expect(served).not.toHaveBeenCalled()

  served.mockReturnValue(new Promise(() => {}))
  await eventually(() => ask('stuck', 200, 0)).toMatchObject({
    failure: { kind: 'unavailable', message: expect.stringContaining('may yet take effect') },
  })
  await eventually(() => served.mock.calls).toHaveLength(1)
})

test('every process gives the whole tower’s answer, and errors keep their kind and code', async () => {
  const { a, b, pages } = await threeProcesses()
  const made = await Promise.all([a, b].map(({ call }) => call('createDesk', demo)))
  const [ofA = '', ofB = ''] = made.map(({ id }) => id)
  expect([ofA, ofB].sort()).toEqual(['demo-2', 'demo-3'])
  await eventually(() => pages.host.placement.deskIds).toHaveLength(3)
  // The emptiest engine gets it.
  expect(b.host.has((await pages.call('createDesk', demo)).id)).toBe(true)

  for (const { call } of [a, b, pages]) {
    await eventually(() => call('listDesks', null)).toMatchObject(
      ['demo-4', 'demo-3', 'demo-2', 'demo'].map((id) => ({ id, unattended: null })),
    )
    await eventually(() => call('getHealth', null)).toMatchObject({
      faults: [],
      processes: [
        { name: 'a', role: 'all', state: 'up', desks: ['demo', ofA] },
        { name: 'b', role: 'desks', state: 'up', desks: [ofB, 'demo-4'] },
        { name: 'pages', role: 'pages', state: 'up', desks: [] },
      ],
    })
    expect((await call('getConditions', null)).desks).toHaveLength(3)
    await expect(call('getTime', { desk: 'nowhere' })).rejects.toMatchObject({ code: 'DESK_NOT_FOUND' })
    const change = { desk: ofB, actor: 'test', note: null, patch: { risk: { maxOrder: -1 } } }
    await expect(call('changeConfig', change)).rejects.toMatchObject({
      kind: 'invalid',
      problems: [{ path: 'risk.maxOrder' }],
    })
  }
})

test('a ticket is found in the process that gave it out', async () => {
  const { a, b, pages } = await threeProcesses()
  const { id: desk } = await b.call('createDesk', demo)
  const ticket = b.host.tickets.add({ desk, holder: who.name, subject: { position: 1 }, legs: [] })
  ticket.answer = { orders: [] }
  for (const { call } of [a, pages]) {
    expect(await call('submitTicket', { who, id: ticket.id, signatures: [] })).toEqual([])
    await expect(call('submitTicket', { who, id: 'other', signatures: [] })).rejects.toMatchObject({
      code: 'TICKET_NOT_FOUND',
    })
  }
})

test('a desk whose process does not answer is listed from its last commit, and wallets’ trades wait for it', async () => {
  const { url, a, b } = await threeProcesses()
  const { id: desk } = await b.call('createDesk', demo)
  await eventually(() => a.host.placement.holderOf(desk)).toBe(b.host.process.id)
  expect(await a.call('hearWalletTrades', { trades: [] })).toBeNull()
  const answers = a.host.placement.answers.bind(a.host.placement)
  vi.spyOn(a.host.placement, 'answers').mockImplementation((id) => id !== b.host.process.id && answers(id))

  const unattended = expect.stringContaining('does not answer')
  expect(await a.call('listDesks', null)).toMatchObject([{ id: desk, unattended }, { id: 'demo' }])
  expect(await a.call('getTower', { desk })).toMatchObject({ desk: { unattended }, databaseUp: true })
  expect((await a.call('getHealth', null)).faults).toEqual([{ desk, detail: unattended }])
  expect(await a.call('checkDesk', { desk })).toBeNull()
  await expect(a.call('hearWalletTrades', { trades: [] })).rejects.toMatchObject({ code: 'DESK_UNATTENDED' })
  expect(await query(url, `select token from leases where name = 'desk:${desk}'`)).toEqual([{ token: '1' }])
})

test('a strategy that is saved in one process is seated in all, and two saves of one version do not both win', async () => {
  const { a, b, pages } = await threeProcesses()
  const { id: desk } = await b.call('createDesk', demo)
  const saving = (name: string, replaces: number | null) => ({
    id: 'mine',
    actor: 'test',
    replaces,
    text: textOf(`return hold('${name}')`),
  })
  await pages.call('saveOwnStrategy', saving('First', null))
  await eventually(async () => (await CALLS.getConfig(b.host, { desk })).strategies.mine).toMatchObject({
    mode: 'shadow',
  })

  const saves = await Promise.allSettled(
    [a, b].map(({ call }, index) => call('saveOwnStrategy', saving(`N${index}`, 1))),
  )
  expect(saves.flatMap((save) => (save.status === 'rejected' ? save.reason.code : []))).toEqual(['STALE_VERSION'])
  for (const { host } of [a, b, pages]) await eventually(() => host.own.find('mine')?.version).toBe(2)
  await b.call('deleteOwnStrategy', { id: 'mine', actor: 'test' })
  await eventually(async () => (await pages.call('listOwnStrategies', undefined)).data).toEqual([])
})

test('a process whose turn has passed does not overwrite the version that another saved', async () => {
  const url = await usedDatabase()
  const woken = await join(url, 'woken', { leaseTiming: { ...leaseTiming, lookMs: 600_000 } })
  const other = await join(url, 'other')
  vi.spyOn(woken.host.own, 'refresh').mockResolvedValue()
  const saving = (name: string) => ({ id: 'mine', actor: name, replaces: null, text: textOf(`return hold('${name}')`) })
  await other.call('saveOwnStrategy', saving('other'))
  await expect(woken.host.own.save(saving('woken'))).rejects.toMatchObject({ code: 'STALE_VERSION' })
  expect(await query(url, 'select actor from own_strategies')).toEqual([{ actor: 'other' }])
})

test('a Halt that a dying process took, and did not carry out, reaches the desk’s next one', async () => {
  const { url, a, b, pages } = await threeProcesses()
  const swallowed = vi.spyOn(CALLS, 'changeDesk').mockReturnValueOnce(new Promise(() => {}))
  const halted = pages.call('changeDesk', { desk: 'demo', patch: { state: 'halted' } })
  await eventually(() => swallowed.mock.calls.length).toBeGreaterThan(0)
  await a.host.stop()
  expect(await halted).toMatchObject({ state: 'halted' })
  expect([b.host.has('demo'), await runnerOf(url, 'demo')]).toEqual([true, 'b'])
})

test('a process that loses its listening connection listens again, and has its pages read everything afresh', async () => {
  const { url, a, pages } = await threeProcesses()
  const heard = vi.mocked(pages.host.events.committed).mockClear()
  const its = `application_name = '${pages.host.process.id} calls'`
  await query(url, `select pg_terminate_backend(pid) from pg_stat_activity where ${its}`)
  await eventually(() => heard.mock.calls).toContainEqual([{ desk: 'demo', topics: expect.arrayContaining(['fills']) }])
  a.host.announce({ type: 'committed', committed: { desk: 'demo', topics: ['alerts'] } })
  await eventually(() => heard.mock.calls).toContainEqual([{ desk: 'demo', topics: ['alerts'] }])
})
