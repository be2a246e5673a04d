declare const unit: unique symbol

/** Millionths of a dollar a share, from 0 to 1,000,000. */
export type Price = number & { readonly [unit]: 'price' }
/** Millionths of a share. */
export type Shares = number & { readonly [unit]: 'shares' }
/** Millionths of a dollar. */
export type Cash = number & { readonly [unit]: 'cash' }
export type Amount = Price | Shares | Cash

export const SCALE = 1_000_000
export const ONE_DOLLAR = SCALE as Price
export const NO_CASH = 0 as Cash
export const NO_SHARES = 0 as Shares

/** Nine whole digits keep sums of amounts far inside the integers that a double holds exactly. */
const MAX_WHOLE = 999_999_999
const DOT = 46
const MINUS = 45
const ZERO = 48

/**
 * Reads plain decimal text as millionths, never through a float. Gives null for anything else, for more than
 * nine whole digits, and for a non-zero digit past the sixth decimal.
 */
export function readMillionths(text: string): number | null {
  const negative = text.charCodeAt(0) === MINUS
  let value = 0
  let digits = 0
  let weight = 0
  let inFraction = false
  for (let index = negative ? 1 : 0; index < text.length; index++) {
    const code = text.charCodeAt(index)
    if (code === DOT && !inFraction) {
      inFraction = true
      value *= SCALE
      weight = SCALE
      continue
    }
    const digit = code - ZERO
    if (digit < 0 || digit > 9) return null
    digits++
    if (!inFraction) {
      value = value * 10 + digit
      if (value > MAX_WHOLE) return null
    } else if (weight > 1) {
      weight /= 10
      value += digit * weight
    } else if (digit !== 0) return null
  }
  if (digits === 0) return null
  if (!inFraction) value *= SCALE
  return negative ? 0 - value : value
}

function mustRead(text: string, what: string, min: number, max: number): number {
  const value = readMillionths(text)
  if (value === null || value < min || value > max) throw new RangeError(`${JSON.stringify(text)} is not ${what}`)
  return value
}

export function toPrice(text: string): Price {
  return mustRead(text, 'a price from 0 to 1', 0, SCALE) as Price
}

export function toShares(text: string): Shares {
  return mustRead(text, 'a number of shares', 0, Number.MAX_SAFE_INTEGER) as Shares
}

export function toCash(text: string): Cash {
  return mustRead(text, 'an amount of money', Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER) as Cash
}

/** The shortest exact decimal text: 400000 is "0.4". */
export function toDecimal(amount: number): string {
  const size = Math.abs(amount)
  const fraction = size % SCALE
  const whole = `${amount < 0 ? '-' : ''}${(size - fraction) / SCALE}`
  return fraction === 0 ? whole : `${whole}.${String(fraction).padStart(6, '0').replace(/0+$/, '')}`
}

/** For signals and charts only. */
export function toFloat(amount: Amount): number {
  return amount / SCALE
}

export function cents(count: number): Price {
  return Math.round(count * 10_000) as Price
}

export function add<T extends Amount>(a: T, b: NoInfer<T>): T {
  return (a + b) as T
}

export function subtract<T extends Amount>(a: T, b: NoInfer<T>): T {
  return (a - b) as T
}

export function least<T extends Amount>(a: T, b: NoInfer<T>): T {
  return a < b ? a : b
}

export function greatest<T extends Amount>(a: T, b: NoInfer<T>): T {
  return a > b ? a : b
}

export function sum<Item, T extends Amount>(items: Iterable<Item>, pick: (item: Item) => T): T {
  let total = 0
  // Equity is summed on every event, and an iterator costs more than the adding.
  if (Array.isArray(items)) for (let index = 0; index < items.length; index++) total += pick(items[index])
  else for (const item of items) total += pick(item)
  return total as T
}

/** The same price seen from the other outcome. */
export function complement(price: Price): Price {
  return (SCALE - price) as Price
}

export type Rounding = 'down' | 'up'

/** Exact `a × b ÷ divisor` for integers that are not negative. */
export function mulDiv(a: number, b: number, divisor: number, rounding: Rounding): number {
  const product = a * b
  if (product <= Number.MAX_SAFE_INTEGER) {
    // Below 2^53 a quotient never rounds up to the next integer, and `%` of such numbers is many times slower.
    const whole = Math.trunc(product / divisor)
    return whole + (rounding === 'up' && whole * divisor < product ? 1 : 0)
  }
  const bias = rounding === 'up' ? BigInt(divisor) - 1n : 0n
  return Number((BigInt(a) * BigInt(b) + bias) / BigInt(divisor))
}

/** What a buyer pays before fees. A part of a millionth goes against the trader. */
export function costOf(shares: Shares, price: Price): Cash {
  return mulDiv(shares, price, SCALE, 'up') as Cash
}

/** What a seller gets before fees. A part of a millionth goes against the trader. */
export function proceedsOf(shares: Shares, price: Price): Cash {
  return mulDiv(shares, price, SCALE, 'down') as Cash
}

export function averagePrice(total: Cash, shares: Shares): Price {
  return (shares === 0 ? 0 : mulDiv(total, SCALE, shares, 'down')) as Price
}

/** Rounds down to a multiple of `step`. */
export function floorTo<T extends Amount>(amount: number, step: T): T {
  return (Math.floor(amount / step) * step) as T
}

export function percentOf(amount: Cash, percent: number): Cash {
  return mulDiv(Math.max(0, amount), Math.round(percent * 10_000), SCALE, 'down') as Cash
}
