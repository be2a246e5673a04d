import { assetsOf, type Row } from '../gamma'

export const EXCHANGE = '0xE111180000d2663C0091e4f400237545B87B996B'
export const [WHALE, OTHER, STRANGER] = ['ab', 'cd', 'ef'].map((byte) => `0x${byte.repeat(20)}`)

export const RAIN = {
  condition: `0x${'c1'.repeat(32)}`,
  token: '1001',
  slug: 'will-it-rain',
  title: 'Will it rain?',
  outcome: 'Yes',
}

/** One order's part in a match. */
interface Fill {
  owner: string
  order: string
  side: 'BUY' | 'SELL'
  shares: number
  price: number
  isTaker: boolean
}

/** One transaction of the exchange, from which each fake makes its own rows. */
export interface Match {
  tx: string
  /** Whole seconds. */
  time: number
  market: typeof RAIN
  fills: Fill[]
}

let hashes = 0
const newHash = () => `0x${(++hashes).toString(16).padStart(8, '0').padStart(64, 'a0')}`

interface Terms {
  taker?: string
  side?: Fill['side']
  price?: number
  /** Each resting order that was met. */
  makers?: [owner: string, shares: number][]
  shares?: number
  market?: Match['market']
}

/** `side` is the taker's. */
export function matchAt(ms: number, terms: Terms = {}): Match {
  const { taker = WHALE, side = 'BUY', price = 0.4, shares = 100, market = RAIN } = terms
  const makers = terms.makers ?? [[STRANGER, shares]]
  const fills: Fill[] = makers.map(([owner, shares]) => {
    return { owner, order: newHash(), side: side === 'BUY' ? 'SELL' : 'BUY', shares, price, isTaker: false }
  })
  const total = fills.reduce((sum, fill) => sum + fill.shares, 0)
  fills.push({ owner: taker, order: newHash(), side, shares: total, price, isTaker: true })
  return { tx: newHash(), time: Math.ceil(ms / 1000), market, fills }
}

/** The first outcome of a market that Gamma lists. */
export function marketOf(row: Row): Match['market'] {
  const [outcome] = JSON.parse(String(row.outcomes))
  return { condition: row.conditionId, token: assetsOf(row)[0], slug: row.slug, title: String(row.question), outcome }
}
