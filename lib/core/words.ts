import { type Cash, SCALE, type Shares, toDecimal } from './money'

/** `$12.50`, for sentences. */
export function inDollars(cash: Cash): string {
  return `${cash < 0 ? '−' : ''}$${(Math.abs(cash) / SCALE).toFixed(2)}`
}

/** `+$12.50`, for a gain or a loss. */
export function inSignedDollars(cash: Cash): string {
  return `${cash > 0 ? '+' : ''}${inDollars(cash)}`
}

/** `48.5¢`, from millionths. */
export function inCents(price: number): string {
  return `${Number((price / 10_000).toFixed(2))}¢`
}

export function inShares(shares: Shares): string {
  return `${toDecimal(shares)} ${shares === SCALE ? 'share' : 'shares'}`
}

export function inBp(move: number): string {
  return `${Math.abs(move).toFixed(1)} bp`
}

/** `45 s`, `3 min`, `2 h`. */
export function inTime(ms: number): string {
  const seconds = Math.max(0, Math.ceil(ms / 1000))
  if (seconds < 120) return `${seconds} s`
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${Math.round(seconds / 3600)} h`
}

/** `1 trade`, `1,200 trades`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US', { maximumFractionDigits: 2 })} ${noun}${count === 1 ? '' : 's'}`
}

export function inBytes(bytes: number): string {
  const [size, unit] =
    bytes >= 1e9 ? [bytes / 1e9, 'GB'] : bytes >= 1e6 ? [bytes / 1e6, 'MB'] : [Math.ceil(bytes / 1000), 'kB']
  return `${size.toLocaleString('en-US', { maximumFractionDigits: 1 })} ${unit}`
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1)
}

/** At most `longest` characters, the ellipsis included. It never cuts a character in half. */
export function shortened(text: string, longest: number): string {
  const letters = [...text.slice(0, 2 * longest + 1)]
  return letters.length > longest ? `${letters.slice(0, longest - 1).join('')}…` : text
}
