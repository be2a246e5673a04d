import { readFileSync } from 'node:fs'
import { expect, test, vi } from 'vitest'
import { FakeWebhook, isSignedWebhook } from '@/test/fakes/webhook'
import { channelsRig, NOON, raise, urgent } from './rig'

test('the fake receiver agrees with the published example of Standard Webhooks', async () => {
  const signed = {
    'webhook-id': 'msg_p5jXN8AQM9LWM0D4loKWxJek',
    'webhook-timestamp': '1614265330',
    'webhook-signature': 'v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=',
  }
  const check = (body: string) => isSignedWebhook('whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw', signed, body)
  expect([await check('{"test": 2432232314}'), await check('{"test": 1}')]).toEqual([true, false])
})

test('a retry keeps its id and body and is signed afresh, as the manual’s example verifies', async () => {
  const { webhook, runAfter, clock } = await channelsRig(['webhook'], { TOWER_PUBLIC_URL: 'https://tower.example' })
  webhook.mishap = () => ({ reply: 'lose' })
  await raise(
    urgent('Zürich “halted”', { body: 'a\nb', link: '/?desk=live' }),
    urgent('away', { link: '//other.example' }),
  )
  await runAfter(0)
  webhook.mishap = null
  await raise(urgent('later'))
  await runAfter(600_000)
  const [first, again, later] = webhook.received
  expect(again).toMatchObject({ id: first.id, body: first.body })
  expect(later.id).not.toBe(first.id)
  const headline = '[Paper, not real money] Urgent: Zürich “halted”'
  expect(first.alerts).toMatchObject([
    { at: NOON, kind: 'feed', stakes: 'paper', headline, body: 'a\nb', url: 'https://tower.example/?desk=live' },
    { title: 'away', url: null },
  ])

  const manual = readFileSync(new URL('../../../docs/operations/channels.md', import.meta.url), 'utf8')
  const example = /```js\n(.*?)```/s.exec(manual)?.[1] ?? ''
  const { isGenuine } = await import(/* @vite-ignore */ `data:text/javascript;base64,${btoa(example)}`)
  vi.spyOn(Date, 'now').mockImplementation(clock)
  const verdicts = [again, first, { ...again, body: later.body }, { ...again, headers: {} }].map(({ headers, body }) =>
    isGenuine(FakeWebhook.SECRET, headers, Buffer.from(body)),
  )
  expect(verdicts).toEqual([true, false, false, false])
})

test('Retry-After is honoured, no redirect is followed, and the URL’s secrets are shown nowhere', async () => {
  const { api, webhook, runAfter, view, reports } = await channelsRig(['webhook'])
  webhook.mishap = () => ({ answer: [429, {}, { 'retry-after': '1200' }] })
  await raise(urgent('one'))
  await runAfter(0)
  await api.ok('POST', '/channels/webhook/retry')
  await runAfter(1_199_999)
  expect(webhook.requests).toHaveLength(1)

  const location = `${webhook.httpUrl}/hooks/private-path/moved`
  webhook.mishap = () => ({ answer: [307, { location }, { location }] })
  await runAfter(1)
  expect(webhook.requests).toHaveLength(2)
  expect(await view('webhook')).toMatchObject({
    status: 'blocked',
    lastError: { detail: expect.stringContaining('redirect') },
  })
  expect(JSON.stringify([reports, await api.list('/channels'), await api.list('/deliveries')])).not.toMatch(
    /private-|whsec_/,
  )

  webhook.mishap = null
  await api.ok('POST', '/channels/webhook/retry')
  await raise(...['a', 'b', 'c'].map((title) => urgent(title, { body: '€'.repeat(10_000) })))
  await runAfter(0)
  expect(webhook.titles).toEqual([['one'], ['a', 'b'], ['c']])
})
