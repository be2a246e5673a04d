import type { Coin, SeriesWindow } from '@/lib/core/series'
import { DAY_MS, HOUR_MS, MINUTE_MS } from '@/lib/core/time'

/** `newYorkHour`: the windows follow New York's clock, and one starts at this hour. */
const SCHEDULES: Record<SeriesWindow, { readonly length: number; readonly newYorkHour?: number }> = {
  '5m': { length: 5 * MINUTE_MS },
  '15m': { length: 15 * MINUTE_MS },
  '1h': { length: HOUR_MS },
  '4h': { length: 4 * HOUR_MS, newYorkHour: 0 },
  '1d': { length: DAY_MS, newYorkHour: 12 },
}

const COIN_NAMES: Record<Coin, string> = { BTC: 'bitcoin', ETH: 'ethereum', SOL: 'solana', XRP: 'xrp' }

const NEW_YORK = new Intl.DateTimeFormat('en-US', {
  timeZone: 'America/New_York',
  timeZoneName: 'shortOffset',
  year: 'numeric',
  month: 'long',
  day: 'numeric',
  hour: 'numeric',
})

/** Keyed by `Intl`'s names of parts, in lower case. */
function inNewYork(t: number): Partial<Record<string, string>> {
  return Object.fromEntries(NEW_YORK.formatToParts(t).map(({ type, value }) => [type, value.toLowerCase()]))
}

function newYorkOffset(t: number): number {
  return Number(inNewYork(t).timeZoneName?.replace('gmt', '')) * HOUR_MS
}

/** The starts of the previous, the current and the next window. */
function startsAround(window: SeriesWindow, now: number): number[] {
  const { length, newYorkHour } = SCHEDULES[window]
  // Around a change of clocks the venue may count by either offset, so both are tried.
  const phases =
    newYorkHour === undefined
      ? [0]
      : [now - 2 * DAY_MS, now + DAY_MS].map((t) => newYorkHour * HOUR_MS - newYorkOffset(t))
  return [...new Set(phases)].flatMap((phase) => {
    const current = Math.floor((now - phase) / length) * length + phase
    return [current - length, current, current + length]
  })
}

/** Hourly and daily markets have also gone by their date in words. A daily one is named for its last day. */
function slugsInWords(coin: Coin, window: SeriesWindow, start: number): string[] {
  if (window !== '1h' && window !== '1d') return []
  const { month, day, year, hour, dayPeriod } = inNewYork(window === '1d' ? start + DAY_MS : start)
  const when = window === '1d' ? `on-${month}-${day}-${year}` : `${month}-${day}-${year}-${hour}${dayPeriod}-et`
  return [`${COIN_NAMES[coin]}-up-or-down-${when}`]
}

/** Slugs under which a series may list its markets around `now`. They only find a market: its own times rule. */
export function slugsAround(coin: Coin, window: SeriesWindow, now: number): string[] {
  const slugs = startsAround(window, now).flatMap((start) => [
    `${coin.toLowerCase()}-updown-${window}-${start / 1000}`,
    ...slugsInWords(coin, window, start),
  ])
  return [...new Set(slugs)]
}

/** Whether a slug has the form of those that `slugsAround` gives, for any time. */
export function isOfSeries(slug: string, coin: Coin, window: SeriesWindow): boolean {
  if (slug.startsWith(`${coin.toLowerCase()}-updown-${window}-`)) return true
  const inWords = `${COIN_NAMES[coin]}-up-or-down-`
  return slug.startsWith(inWords) && window === (slug.startsWith(`${inWords}on-`) ? '1d' : '1h')
}
