import { quote } from '@/lib/core/errors'
import type { Level } from '@/lib/core/ladder'
import type { Side } from '@/lib/core/market'
import { type Price, readMillionths, SCALE, type Shares, toDecimal } from '@/lib/core/money'
import { type BookUpdate, FrameError, type MarketDataAdapter } from '@/lib/venues/frames'
import { readPriceChangeText } from './price-change-text'

// Read by hand rather than with a schema: this runs for every frame, about a thousand times a second a market.

type Fields = Readonly<Record<string, unknown>>

const PLAIN_REPLIES = new Set(['PONG', 'NO NEW ASSETS', ''])

function fault(field: string, value: unknown, expected: string): FrameError {
  return new FrameError(value === undefined ? `${field} is missing` : `${field} is ${quote(value)}, not ${expected}`)
}

function fields(value: unknown, name: string): Fields {
  if (typeof value !== 'object' || value === null) throw fault(name, value, 'an object')
  return value as Fields
}

function list(value: unknown, name: string): readonly unknown[] {
  if (!Array.isArray(value)) throw fault(name, value, 'a list')
  return value
}

function id(value: unknown, name: string): string {
  if (typeof value !== 'string' || value === '') throw fault(name, value, 'an id')
  return value
}

function decimal(value: unknown): number | null {
  if (typeof value === 'string') return readMillionths(value)
  return typeof value === 'number' ? readMillionths(String(value)) : null
}

function price(value: unknown, name: string): Price {
  const parsed = decimal(value)
  if (parsed === null || parsed <= 0 || parsed >= SCALE) throw fault(name, value, 'a price between 0 and 1')
  return parsed as Price
}

function size(value: unknown): Shares {
  // A size may carry a float's tail, and what lies past a millionth of a share cannot be traded.
  const parsed = decimal(value) ?? decimal(/^\d+\.\d{6}(?=\d+$)/.exec(typeof value === 'string' ? value : '')?.[0])
  if (parsed === null || parsed < 0) throw fault('size', value, 'a number of shares')
  return parsed as Shares
}

function side(value: unknown): Side {
  if (value === 'BUY') return 'buy'
  if (value === 'SELL') return 'sell'
  throw fault('side', value, 'BUY or SELL')
}

function levels(value: unknown, name: string): Level[] {
  return list(value, name).map((entry) => {
    const level = fields(entry, 'a level')
    return { price: price(level.price, 'price'), size: size(level.size) }
  })
}

/** Null when the venue leaves it out. 0 and 1 stand for an empty side. */
function bestPrice(value: unknown, name: string): Price | null {
  if (value === undefined || value === null || value === '') return null
  const parsed = decimal(value)
  if (parsed === null || parsed < 0 || parsed > SCALE) throw fault(name, value, 'a price from 0 to 1')
  return parsed as Price
}

function readTop(source: Fields, assetId: string, updates: BookUpdate[]): void {
  const bid = bestPrice(source.best_bid, 'best_bid')
  const ask = bestPrice(source.best_ask, 'best_ask')
  if (bid === null && ask === null) return
  updates.push({ kind: 'top', assetId, bid, ask: ask === 0 ? (SCALE as Price) : ask })
}

function readEvent(event: Fields, updates: BookUpdate[]): void {
  const type = event.event_type
  if (type === 'price_change') {
    for (const entry of list(event.price_changes, 'price_changes')) {
      const change = fields(entry, 'a change')
      const assetId = id(change.asset_id, 'asset_id')
      updates.push({
        kind: 'level',
        assetId,
        side: side(change.side),
        price: price(change.price, 'price'),
        size: size(change.size),
      })
      readTop(change, assetId, updates)
    }
  } else if (type === 'book') {
    const assetId = id(event.asset_id, 'asset_id')
    updates.push({ kind: 'snapshot', assetId, bids: levels(event.bids, 'bids'), asks: levels(event.asks, 'asks') })
    if (event.tick_size)
      updates.push({ kind: 'tick', assetId, tick: price(event.tick_size, 'tick_size'), announced: false })
  } else if (type === 'last_trade_price') {
    const assetId = id(event.asset_id, 'asset_id')
    updates.push({
      kind: 'print',
      assetId,
      side: side(event.side),
      price: price(event.price, 'price'),
      size: size(event.size),
    })
  } else if (type === 'best_bid_ask') {
    readTop(event, id(event.asset_id, 'asset_id'), updates)
  } else if (type === 'tick_size_change') {
    const tick = price(event.new_tick_size, 'new_tick_size')
    updates.push({ kind: 'tick', assetId: id(event.asset_id, 'asset_id'), tick, announced: true })
  } else if (type === 'market_resolved') {
    // A voided market names no winner; its payouts come from polling.
    if (event.winning_asset_id) updates.push({ kind: 'won', assetId: id(event.winning_asset_id, 'winning_asset_id') })
  } else if (typeof type !== 'string') throw fault('event_type', type, 'a name')
}

function parseFrame(data: unknown): BookUpdate[] {
  const updates: BookUpdate[] = []
  if (Array.isArray(data)) for (const event of data) readEvent(fields(event, 'an event'), updates)
  else if (typeof data !== 'string' || !PLAIN_REPLIES.has(data)) readEvent(fields(data, 'the frame'), updates)
  return updates
}

/** A reply from `GET /book`, which has the fields of the stream's `book` event. */
export function readRestBook(reply: unknown, assetId: string): Extract<BookUpdate, { kind: 'snapshot' }> {
  const what = 'A book from Polymarket’s REST interface'
  if (typeof reply !== 'object' || reply === null) throw new FrameError(`${what} is not in the expected form`)
  const [book] = parseFrame({ ...reply, event_type: 'book' })
  if (book?.kind !== 'snapshot' || book.assetId !== assetId) throw new FrameError(`${what} is of another asset`)
  return book
}

function writeSnapshot(assetId: string, bids: readonly Level[], asks: readonly Level[]): unknown {
  const asText = (side: readonly Level[]) =>
    side.map((level) => ({ price: toDecimal(level.price), size: toDecimal(level.size) }))
  return { event_type: 'book', asset_id: assetId, bids: asText(bids), asks: asText(asks) }
}

export const polymarketData: MarketDataAdapter = {
  books: 'mirrored',
  parseFrame,
  readText: readPriceChangeText,
  writeSnapshot,
}
