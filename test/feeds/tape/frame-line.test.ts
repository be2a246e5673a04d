import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readEvent } from '@/lib/feeds/tape/format'
import { readFrameLine } from '@/lib/feeds/tape/frame-line'
import { ParsedFrame } from '@/lib/venues/frames'
import { polymarketData } from '@/lib/venues/polymarket/frames'

const bid = { asset_id: '71', price: '0.49', size: '854.57', side: 'BUY', best_bid: '0.49', best_ask: '0.5' }
const ask = { asset_id: '39', price: '0.51', size: '0', side: 'SELL', hash: 'a1', best_bid: '0', best_ask: '0' }
const line = (data: object) => JSON.stringify({ t: 1776816061368, type: 'frame', feed: 'polymarket', data })
const LINES = [
  line({ event_type: 'price_change', market: '0xb9', price_changes: [bid, ask], timestamp: '17' }),
  line({ market: '0xb9', price_changes: [ask, bid], timestamp: '17', event_type: 'price_change' }),
  line({ event_type: 'price_change', price_changes: [bid], market: 'sim-btc:up', timestamp: '17' }),
]

function theLongWay(text: string) {
  const { data, ...event } = readEvent(JSON.parse(text)) as { data?: unknown }
  return { ...event, data: new ParsedFrame(polymarketData.parseFrame(data)) }
}

test.each(LINES)('the short cut reads %s', (text) => {
  expect(readFrameLine(text)).toEqual(theLongWay(text))
})

test.each([
  ['no type', line({ market: '0xb9', price_changes: [bid, ask] })],
  ['a price of nothing', line({ event_type: 'price_change', price_changes: [{ ...bid, price: '0.0' }, ask] })],
  ['a price of a dollar', line({ event_type: 'price_change', price_changes: [{ ...bid, price: '1' }, ask] })],
  ['a negative size', line({ event_type: 'price_change', price_changes: [bid, { ...ask, size: '-1' }] })],
  ['a third change', line({ event_type: 'price_change', price_changes: [bid, ask, bid] })],
  ['a second time', `${LINES[0]?.slice(0, -1)},"t":1}`],
])('it leaves a line with %s to the full reader', (_, text) => {
  expect(readFrameLine(text)).toBeNull()
})

test('whatever it takes of a damaged line, the full reader takes too, and reads the same', () => {
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom('', ...'019.-e"\\,}] \0é'))
  let taken = 0
  const agrees = fc.property(fc.constantFrom(...LINES), fc.array(edit, { maxLength: 2 }), (whole, edits) => {
    const text = edits.reduce((before, [place, cut, put]) => {
      const at = place % before.length
      return before.slice(0, at) + put + before.slice(at + cut)
    }, whole)
    const frame = readFrameLine(text)
    if (!frame) return
    taken += Number(text !== whole)
    expect(frame).toEqual(theLongWay(text))
  })
  fc.assert(agrees, { seed: 9, numRuns: 5000 })
  expect(taken).toBeGreaterThan(50)
})
