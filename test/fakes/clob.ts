import type { WebSocket } from 'ws'
import { demand, demandOnly, FakeServer, send } from './server'

type Level = { price: string; size: string }
type Change = Level & { asset_id: string; side: string; best_bid?: string; best_ask?: string }
export type Frame = {
  event_type: string
  asset_id?: string
  assets_ids?: string[]
  bids?: Level[]
  asks?: Level[]
  price_changes?: Change[]
} & Record<string, unknown>

type Book = { bids: Map<number, string>; asks: Map<number, string> }
type Client = { assets: Set<string>; custom: boolean; stalled: boolean }

const sizes = (levels: Level[] = []) => new Map(levels.map(({ price, size }) => [Number(price), size]))
const levels = (side: Map<number, string>, order: 1 | -1) =>
  [...side].sort(([a], [b]) => order * (a - b)).map(([price, size]) => ({ price: String(price), size }))

/** Polymarket's market stream and `GET /book`, over one set of books. */
export class FakeClob extends FakeServer {
  pings = 0
  answersPings = true
  /** New connections answer pings and send no data. */
  stallsNewConnections = false
  private readonly books = new Map<string, Book>()
  private readonly subscribers = new WeakMap<WebSocket, Client>()

  get subscribed() {
    return this.clients.flatMap((socket) => [...(this.subscribers.get(socket)?.assets ?? [])])
  }

  /** From now on, the present connections answer pings and send no data. */
  stall() {
    for (const socket of this.clients) Object.assign(this.subscribers.get(socket) ?? {}, { stalled: true })
  }

  /** Applies a frame to the books and sends it. Tells whether anyone was subscribed. */
  publish(frame: Frame) {
    this.apply(frame)
    const listeners = this.listenersOf(frame)
    for (const socket of listeners) send(socket, frame)
    return listeners.length > 0
  }

  listenersOf(frame: Frame) {
    const assets = frame.price_changes?.map((change) => change.asset_id) ?? frame.assets_ids ?? [frame.asset_id]
    return this.clients.filter((socket) => {
      const client = this.subscribers.get(socket)
      if (!client || client.stalled || (frame.event_type === 'market_resolved' && !client.custom)) return false
      return assets.some((asset) => client.assets.has(asset ?? ''))
    })
  }

  /** Both views of a mirrored book with one level a side, in cents of Up. */
  quote([up, down]: [string, string], bid: number, ask: number, size = 100) {
    const level = (cents: number) => [{ price: String(cents / 100), size: String(size) }]
    this.publish({ event_type: 'book', asset_id: up, bids: level(bid), asks: level(ask) })
    this.publish({ event_type: 'book', asset_id: down, bids: level(100 - ask), asks: level(100 - bid) })
  }

  /** Changes the books without a word on the stream. */
  apply(frame: Frame) {
    if (frame.event_type === 'book' && frame.asset_id) {
      this.books.set(frame.asset_id, { bids: sizes(frame.bids), asks: sizes(frame.asks) })
    }
    for (const change of frame.price_changes ?? []) {
      const book = this.books.get(change.asset_id)
      if (!book) continue
      const side = change.side === 'BUY' ? book.bids : book.asks
      if (Number(change.size) === 0) side.delete(Number(change.price))
      else side.set(Number(change.price), change.size)
      for (const price of book.bids.keys()) if (price > Number(change.best_bid || 1)) book.bids.delete(price)
      for (const price of book.asks.keys()) if (price < Number(change.best_ask || 0)) book.asks.delete(price)
    }
  }

  protected override get({ pathname, searchParams }: URL) {
    demand(pathname === '/book', `no route ${pathname}`)
    demandOnly(searchParams.keys(), ['token_id'])
    return this.snapshot(searchParams.get('token_id') ?? '')
  }

  protected override accept({ pathname }: URL, socket: WebSocket) {
    demand(pathname === '/ws/market', `no stream at ${pathname}`)
    return (text: string) => {
      const known = this.subscribers.get(socket)
      if (text === 'PING') {
        demand(known, 'a ping came before the subscription')
        this.pings++
        return this.answersPings && send(socket, 'PONG')
      }
      const message = JSON.parse(text)
      const assets: string[] = message.assets_ids
      demandOnly(Object.keys(message), [known ? 'operation' : 'type', 'assets_ids', 'custom_feature_enabled'])
      demand(known ? /^(un)?subscribe$/.test(message.operation) : message.type === 'market', `bad message ${text}`)
      demand(Array.isArray(assets) && assets.every((id) => typeof id === 'string' && /^\d+$/.test(id)), 'bad asset ids')
      const client = known ?? { assets: new Set(), custom: false, stalled: this.stallsNewConnections }
      this.subscribers.set(socket, client)
      if (message.operation === 'unsubscribe') for (const asset of assets) client.assets.delete(asset)
      else this.subscribe(socket, client, assets, message.custom_feature_enabled === true)
    }
  }

  private subscribe(socket: WebSocket, client: Client, assets: string[], custom: boolean) {
    const added = assets.filter((asset) => !client.assets.has(asset))
    for (const asset of added) client.assets.add(asset)
    client.custom = custom
    demand(client.assets.size <= 500, 'snapshots stop above 500 assets')
    if (client.stalled) return
    const books = added.flatMap((asset) => this.snapshot(asset) ?? []).map((book) => ({ ...book, event_type: 'book' }))
    send(socket, added.length === 0 ? 'NO NEW ASSETS' : books)
  }

  /** The best level of each side comes last. */
  private snapshot(asset: string) {
    const book = this.books.get(asset)
    return (
      book && { asset_id: asset, bids: levels(book.bids, 1), asks: levels(book.asks, -1), timestamp: `${Date.now()}` }
    )
  }
}
