import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { recap } from '@/lib/engine/recording/recap'
import { readEvent } from '@/lib/feeds/tape/format'
import { eventLine } from '@/lib/feeds/tape/write-line'
import { sceneOf, strategyOf } from './own/own'
import { OPEN, Scene } from './scene'
import { intent, scripted } from './scripted'

const SIGNAL = { at: OPEN - 5000, staleAt: OPEN + 10_000, score: -42, confidence: 0.7, decision: 'short_bias' }

test('a strategy is woken by the signal, keeps it through a restart, and loses it when it is stale', () => {
  const scene = scripted()
  let seen: unknown
  scene.always(({ macro }) => {
    seen = macro
    return { reason: 'STRAT_TOO_EARLY' }
  })
  expect(seen).toBeNull()
  scene.emit({ type: 'macro', ...SIGNAL })
  expect(seen).toEqual(SIGNAL)
  seen = undefined
  scene.restart().book('0.49', '0.50').wait(9999)
  expect(seen).toEqual(SIGNAL)
  scene.wait(1)
  expect(seen).toBeNull()
})

test('a user’s strategy reads it in the sandbox', async () => {
  const scene = await sceneOf('return hold(JSON.stringify(c.macro))')
  const said = () => JSON.parse(scene.status('mine').text)
  scene.book('0.49', '0.50')
  expect(said()).toBeNull()
  scene.emit({ type: 'macro', ...SIGNAL })
  expect(said()).toEqual(SIGNAL)
})

test('the manual’s example buys on a long bias only', async () => {
  const manual = readFileSync(new URL('../../docs/strategies/macro.md', import.meta.url), 'utf8')
  const scene = new Scene({ custom: await strategyOf(/```ts\n(.*?)```/s.exec(manual)[1]) }).book('0.49', '0.50')
  expect(scene.emit({ type: 'macro', ...SIGNAL }).wait().fills).toEqual([])
  scene.emit({ type: 'macro', ...SIGNAL, decision: 'long_bias' }).wait(2000)
  expect(scene.fills).toEqual([expect.stringMatching(/^buy [\d.]+ Up at 0.5 /)])
})

test('a decision records the signal that stood when it was made', () => {
  const scene = scripted()
  expect(scene.ask(intent('buy 10 Up at 0.40'))[0].inputs).not.toHaveProperty('macroScore')
  scene.emit({ type: 'macro', ...SIGNAL })
  expect(scene.ask(intent('buy 10 Up at 0.41'))[0].inputs).toMatchObject({ macroScore: -42, macroConfidence: 0.7 })
})

test('a recording that starts later begins with it, unless it is stale by then', () => {
  const { desk } = new Scene({ markets: [] }).emit({ type: 'macro', ...SIGNAL })
  const read = recap(desk.data, OPEN + 9000).map((event) => readEvent(JSON.parse(eventLine(event))))
  expect(read).toEqual([{ t: OPEN + 9000, type: 'macro', ...SIGNAL }])
  expect(recap(desk.data, OPEN + 10_000)).toEqual([])
})

test.each([
  [{ score: 101 }, 'score cannot be 101; it must be a number from -100 to 100'],
  [{ confidence: 65 }, 'confidence cannot be 65; it must be a number from 0 to 1'],
  [{ decision: 'buy' }, 'it must be one of long_bias'],
  [{ staleAt: undefined }, 'staleAt is missing'],
])('a tape’s line with %o is refused', (change, message) => {
  expect(() => readEvent({ t: OPEN, type: 'macro', ...SIGNAL, ...change })).toThrow(message)
})
