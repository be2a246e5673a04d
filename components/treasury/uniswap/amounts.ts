import { formatUnits, parseUnits } from 'viem'
import { percent } from '@/components/format/numbers'
import { readTypedNumber } from '@/lib/core/typed-number'
import { type ChainId, DYNAMIC_FEE, ZERO_ADDRESS } from '@/lib/core/uniswap'
import type { PoolView, SwapQuoteView, TokenView } from '@/lib/views/uniswap'

/** The least of the chain's coin that Max leaves: enough for a few transactions at ordinary gas prices. */
const GAS_RESERVE: Readonly<Record<ChainId, string>> = { 137: '0.5', 8453: '0.0003', 42161: '0.0003', 1: '0.005' }
const GAS_MARGIN = 3n
/** The highest of the customary fees, in millionths. */
const USUAL_FEE = 10_000
const MOST_WHOLE_DIGITS = 30

const DIGITS = { maximumSignificantDigits: 6, maximumFractionDigits: 2, roundingPriority: 'morePrecision' } as const
const ROUNDED = {
  down: new Intl.NumberFormat('en-US', { ...DIGITS, roundingMode: 'trunc' }),
  up: new Intl.NumberFormat('en-US', { ...DIGITS, roundingMode: 'expand' }),
}
const PRICE = new Intl.NumberFormat('en-US', DIGITS)
const ROUGH = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 2, roundingMode: 'expand' })
const TYPED_PRICE = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 6, useGrouping: false })

/** Six digits of an exact amount, without its sign. What is paid rounds up, so that no figure flatters. */
export function tokenAmount(amount: string, rounding: keyof typeof ROUNDED = 'down'): string {
  return ROUNDED[rounding].format(amount.replace('-', '') as `${number}`)
}

export function gasText(cost: string, symbol: string): string {
  return `about ${ROUGH.format(Number(cost))} ${symbol}`
}

export function priceText(price: number): string {
  return price < 1e-9 || price >= 1e12 ? price.toExponential(3) : PRICE.format(price)
}

export function typedPrice(price: number): string {
  return TYPED_PRICE.format(price)
}

export function feeText(millionths: number): string {
  return millionths === DYNAMIC_FEE ? 'Dynamic' : percent(millionths / 1e6, 4)
}

/** What was typed, as the routes take it. Both are null while it is empty or zero. */
export function readAmount(text: string, token: TokenView): { amount: string | null; problem: string | null } {
  const refuse = (problem: string | null) => ({ amount: null, problem })
  if (text.trim() === '') return refuse(null)
  const typed = readTypedNumber(text, 'count')
  if (!typed.ok || typed.value < 0) return refuse('Use digits and a decimal point, such as 1250.5.')
  const [whole = '', fraction = ''] = typed.decimal.split('.')
  if (whole.length > MOST_WHOLE_DIGITS) return refuse('That is more than a pool can hold.')
  if (fraction.length > token.decimals) return refuse(`${token.symbol} has ${token.decimals} decimals.`)
  return typed.value === 0 ? refuse(null) : { amount: typed.decimal, problem: null }
}

export function exceeds(amount: string, other: string, { decimals }: TokenView): boolean {
  return parseUnits(amount, decimals) > parseUnits(other, decimals)
}

/** The fraction that a swap loses to its price impact, an unusual fee, and a worse price than the `deepest` pool's. */
export function shortfall({ pool, tokenIn, priceImpact }: SwapQuoteView, deepest: PoolView = pool): number {
  const fee = pool.lpFee > USUAL_FEE ? pool.lpFee / 1e6 : 0
  const priceRatio = tokenIn.address === pool.key.currency0 ? pool.price / deepest.price : deepest.price / pool.price
  return 1 - (1 - priceImpact) * (1 - fee) * Math.min(1, priceRatio)
}

interface Spending {
  chainId: ChainId
  /** Of one such transaction, once it has been quoted. */
  gasCost?: string
  /** Room for a deposit to grow by. */
  slippageBps?: number
}

/** What Max fills in. */
export function mostToSpend(balance: string, token: TokenView, spending: Spending): string {
  const { chainId, gasCost = '0', slippageBps = 0 } = spending
  const units = (amount: string): bigint => parseUnits(amount, token.decimals)
  const [floor, quoted] = [units(GAS_RESERVE[chainId]), units(gasCost) * GAS_MARGIN]
  const reserve = token.address === ZERO_ADDRESS ? (quoted > floor ? quoted : floor) : 0n
  const left = ((units(balance) - reserve) * 10_000n) / BigInt(10_000 + slippageBps)
  return formatUnits(left > 0n ? left : 0n, token.decimals)
}
