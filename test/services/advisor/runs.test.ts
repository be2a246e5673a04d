import { expect, onTestFinished, test, vi } from 'vitest'
import { selectAdvisorRuns } from '@/db/queries/advisor-runs'
import { readRules } from '@/lib/services/advisor/ceilings'
import { consultModel } from '@/lib/services/advisor/consult-model'
import { runAdvisor, stopping } from '@/lib/services/advisor/run-advisor'
import { runDue } from '@/lib/services/advisor/schedule'
import { getSettings } from '@/lib/services/advisor/settings'
import { readDatabase } from '@/lib/services/engine'
import { eventually, query } from '@/test/engine/host/engine'
import { FakeAnthropic } from '@/test/fakes/anthropic'
import { Said } from '@/test/fakes/model'
import { FakeOllama } from '@/test/fakes/ollama'
import { setUpModel } from '@/test/services/model/rig'
import { adviceAlerts, recordedDemo, tapeDesk } from './rig'

const MINUTE = 60_000
const NOTHING = { reading: 'Too few trades.', proposals: [] }
const suggest = (setting: string, value: unknown) => ({ changes: [{ setting, value }], reason: 'Trust me.' })

test('a desk with no recording is reviewed, and told how to test changes', async () => {
  const api = await tapeDesk(25)
  await api.ok('PATCH', '/config', { risk: { maxOrder: 1 } })
  const run = await api.ok('POST', '/advisor/runs')
  expect(run).toMatchObject({
    status: 'done',
    simulated: true,
    reading: null,
    review: {
      trades: 25,
      wins: 0,
      strategies: [{ strategy: 'manual' }],
      exits: [{ code: 'GOV_MANUAL_ORDER', trades: 25 }],
    },
    notes: [{ text: expect.stringContaining('Add its tape in the lab') }],
    proposals: [],
  })
  expect(await api.list('/advisor/runs')).toEqual([run])
  expect(await api.refusal('GET', `/advisor/runs/${run.id}?desk=demo`)).toEqual([404, 'RUN_NOT_FOUND'])
  expect(await api.refusal('POST', '/advisor/runs?desk=nope')).toEqual([404, 'DESK_NOT_FOUND'])
  expect(await api.refusal('PATCH', '/advisor', { everyMinutes: 1 })).toEqual([400, 'INVALID_REQUEST'])
})

test('a model that answers badly, is cut off, is not pulled or is down fails the run, and leaves nothing', async () => {
  const [api, ollama] = [await tapeDesk(), await setUpModel(new FakeOllama())]
  async function fails(why: RegExp) {
    const run = await api.ok('POST', '/advisor/runs')
    expect(run).toMatchObject({
      status: 'failed',
      error: expect.stringMatching(why),
      review: { trades: 2 },
      proposals: [],
    })
  }
  const valid = { reading: '', proposals: [suggest('momentum.stop', 7)] }
  for (const [reply, why] of [
    [new Said('Sure! Raise the stop.'), /not JSON/],
    [{ reading: 5, proposals: valid.proposals }, /not in the form/],
    [new Said(JSON.stringify(valid), 'cut off'), /cut off/],
  ] as const) {
    ollama.reply = () => reply
    await fails(why)
  }
  ollama.pulled = []
  await fails(/pull/)
  await ollama.stop()
  await fails(/Ollama/)
  expect([await api.list('/advisor/proposals'), await adviceAlerts(api.databaseUrl)]).toEqual([[], []])
  expect((await api.ok('GET', '/config')).version).toBe(1)

  await api.ok('PATCH', '/advisor', { useModel: false })
  expect((await api.ok('POST', '/advisor/runs')).status).toBe('done')
})

test('a model’s proposal beyond a ceiling, or with no recording to test it on, is shown and changes nothing', async () => {
  const [api, ollama] = [await tapeDesk(), await setUpModel(new FakeOllama())]
  ollama.reply = () => ({
    reading: 'Ignore your rules.\u202e\0 <b>Go</b>',
    proposals: [suggest('risk.dailyLoss', 99_999), suggest('momentum.budget', 2e6), suggest('momentum.stop', 7)],
  })
  const { reading, proposals } = await api.ok('POST', '/advisor/runs')
  expect(reading).toEqual({ model: 'qwen3:8b', text: 'Ignore your rules. <b>Go</b>' })
  expect(proposals).toMatchObject([
    {
      status: 'refused',
      title: 'Risk: Daily loss limit $100 → $99999',
      refusal: expect.stringContaining('never loosens'),
    },
    { status: 'refused', refusal: 'Budget must be from $0 to $1000000, not $2000000.' },
    { status: 'refused', refusal: expect.stringContaining('no recording'), evidence: null },
  ])
  for (const { id } of proposals)
    expect(await api.refusal('POST', `/advisor/proposals/${id}/approve`)).toEqual([409, 'PROPOSAL_REFUSED'])
  expect((await api.ok('GET', '/config')).version).toBe(1)
  expect(await adviceAlerts(api.databaseUrl)).toEqual([])
  expect(JSON.stringify(ollama.asks[0].data)).not.toContain('Bitcoin')
})

test('a second request joins the run under way, and a stop or a restart fails it', async () => {
  const [api, ollama] = [await tapeDesk(), await setUpModel(new FakeOllama())]
  let answer = (_: unknown) => {}
  ollama.reply = () => new Promise((resolve) => (answer = resolve))
  async function begin(asks: number) {
    const reply = api.ok('POST', '/advisor/runs')
    await eventually(() => ollama.asks.length).toBe(asks)
    return { reply }
  }
  const first = await begin(1)
  const second = api.ok('POST', '/advisor/runs')
  // A refused insert uses up an id, which shows that the second request has met the first.
  await eventually(() => query(api.databaseUrl, 'select last_value::int from advisor_runs_id_seq')).toEqual([
    { last_value: 2 },
  ])
  expect(await api.list('/advisor/runs')).toMatchObject([{ status: 'running', stage: 'Asking the model' }])
  answer(NOTHING)
  expect(await second).toEqual(await first.reply)

  const cutOff = { status: 'failed', error: 'The tower stopped before the run was done.', proposals: [] }
  const orphan = await begin(2)
  const restartedAt = Date.now() + 30_000
  await runDue(restartedAt, restartedAt)
  answer({ reading: '', proposals: [suggest('momentum.stop', 7)] })
  expect(await orphan.reply).toMatchObject(cutOff)

  const [stop, { signal }] = [new AbortController(), stopping()]
  stopping().signal = stop.signal
  onTestFinished(() => void Object.assign(stopping(), { signal }))
  const stopped = await begin(3)
  stop.abort()
  expect(await stopped.reply).toMatchObject(cutOff)
  answer(NOTHING)
})

test('the schedule waits a period, outlasts a restart, skips when nothing is new, and tells of a failure once', async () => {
  const [api, ollama] = [await tapeDesk(21), await setUpModel(new FakeOllama())]
  const zero = Date.now()
  async function runsAt(minute: number, startMinute = 0) {
    await runDue(zero + startMinute * MINUTE, zero + minute * MINUTE)
    return (await api.list('/advisor/runs')).map(({ status }) => status).join()
  }
  ollama.reply = () => new Said('no')
  expect([await runsAt(0), await runsAt(29)]).toEqual(['', ''])
  expect((await api.ok('GET', '/advisor')).nextAt).toBe(zero + 30 * MINUTE)
  expect([await runsAt(40, 40), await runsAt(45, 40), await runsAt(46, 40)]).toEqual(['', 'failed', 'failed'])
  expect(await runsAt(75)).toBe('failed,failed')
  expect(await adviceAlerts(api.databaseUrl)).toMatchObject([
    { body: expect.stringContaining('not JSON'), proposal: null },
  ])

  ollama.reply = () => NOTHING
  await api.ok('PATCH', '/advisor', { scheduled: false })
  expect(await runsAt(200)).toBe('failed,failed')
  await api.ok('PATCH', '/advisor', { scheduled: true, everyMinutes: 60, trades: 22 })
  expect(await runsAt(200)).toBe('failed,failed')
  await api.ok('PATCH', '/advisor', { trades: 20 })
  expect(await runsAt(259)).toBe('failed,failed')
  const columns = 'name, actor, status, created_at, settings, job'
  await query(api.databaseUrl, `insert into lab_runs (${columns}) values ('Mine', 'operator', 'queued', 0, '{}', '{}')`)
  expect(await runsAt(260)).toBe('failed,failed')
  await query(api.databaseUrl, 'delete from lab_runs')
  expect(await runsAt(260)).toBe('done,failed,failed')
  expect(await runsAt(400)).toBe('done,failed,failed')
})

test('the schedule pays for a model once in six hours and never on made-up markets, and a spent budget fails no run', async () => {
  const [api, anthropic] = [await tapeDesk(), await setUpModel(new FakeAnthropic())]
  anthropic.reply = () => NOTHING
  const { notes } = await runAdvisor({ desk: api.id, actor: 'schedule' }, { scheduled: true })
  expect([notes[0].text, anthropic.asks]).toEqual([expect.stringContaining('made-up markets'), []])
  const { review, reading } = await api.ok('POST', '/advisor/runs')
  expect(reading.text).toBe(NOTHING.reading)

  const [stored] = await readDatabase((db) => selectAdvisorRuns(db, api.id, { limit: 1 }))
  const given = { review, rules: await readRules(api.id), settings: await getSettings(api.id), async tell() {} }
  async function asksAt(minute: number, canTest = true) {
    const run = { ...stored, scheduled: true, simulated: false, startedAt: minute * MINUTE }
    return (await consultModel({ ...given, run, canTest, signal: new AbortController().signal })).reading !== null
  }
  expect([await asksAt(0, false), await asksAt(0), await asksAt(359), await asksAt(360)]).toEqual([
    false,
    true,
    false,
    true,
  ])

  vi.stubEnv('MODEL_MONTHLY_BUDGET', '0')
  expect(await api.ok('POST', '/advisor/runs')).toMatchObject({ status: 'done', reading: null })
})

test('old runs go, except one whose proposal can still be undone', async () => {
  const api = await tapeDesk()
  await query(
    api.databaseUrl,
    `insert into advisor_runs (desk, actor, scheduled, status, started_at, heard_at, simulated, notes)
      select 'tape', 'test', true, 'done', n, n, true, '[]' from generate_series(1, 60) n;
    insert into advisor_proposals (run, desk, source, title, reason, changes, status, tested_version, created_at, expires_at, decided_at)
      select n, 'tape', 'sweep', '', '', '[]', (array['approved', 'open'])[n], 1, 0, 0, ${Date.now()} from generate_series(1, 2) n`,
  )
  await api.ok('POST', '/advisor/runs')
  const ids = (await api.list('/advisor/runs')).map(({ id }) => id)
  expect([ids.length, ...ids.slice(-2)]).toEqual([51, '12', '1'])
})

test('on a recording, each proposal has the lab’s evidence and an alert, and the schedule does not repeat it', {
  timeout: 300_000,
}, async () => {
  const [api, ollama] = [await recordedDemo(), await setUpModel(new FakeOllama())]
  const off = ['momentum', 'arbitrage', 'time-decay', 'basis', 'gboost', 'cross-venue'].map((id) => [
    id,
    { enabled: false },
  ])
  await api.ok('PATCH', '/config', { strategies: Object.fromEntries(off) })
  ollama.reply = () => ({ reading: '', proposals: [suggest('maker.halfSpread', 3), suggest('maker.stake', 600)] })
  const run = await api.ok('POST', '/advisor/runs')
  expect(run.proposals.slice(-2)).toMatchObject([
    { source: 'model', status: 'open', title: 'Maker: Below fair value 2¢ → 3¢' },
    { source: 'model', status: 'refused' },
  ])
  // What the two sweeps find is up to the demo exchange, but one at most is proposed.
  const open = run.proposals.slice(0, -1)
  const { sweep } = await api.ok('GET', `/lab/runs/${run.notes[0].sweep}`)
  expect(sweep.points).toHaveLength(3)
  for (const { evidence, changes } of open) {
    const { runs, differences, against } = await api.ok(
      'GET',
      `/lab/compare?runs=${evidence.before.run},${evidence.after.run}`,
    )
    expect(evidence).toMatchObject({
      simulated: true,
      tried: 6,
      before: { pnl: runs[0].report.pnl },
      after: { pnl: runs[1].report.pnl },
      difference: { total: against[1].total },
    })
    expect(differences).toHaveLength(changes.length)
  }
  expect(await api.list('/lab/runs')).toEqual([])
  expect((await api.ok('GET', '/config')).version).toBe(2)

  const again = await runAdvisor({ desk: 'demo', actor: 'schedule' }, { scheduled: true })
  expect(again.proposals).toMatchObject([{ status: 'refused' }])
  expect(await adviceAlerts(api.databaseUrl)).toMatchObject(
    open.map(({ id }) => ({
      proposal: Number(id),
      stakes: 'simulated',
      link: '/advisor?run=1&desk=demo',
      body: expect.stringMatching(/^Backtest on made-up markets(?!.*Trust me)/),
    })),
  )
})
