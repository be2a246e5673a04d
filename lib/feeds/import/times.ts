import { DAY_MS } from '@/lib/core/time'
import { CellError } from './problems'
import { readZone, type Zone } from './zones'

const EARLIEST = Date.UTC(1990, 0)
const LATEST = Date.UTC(2100, 0)
/** Day 0 of a spreadsheet's serial dates. */
const SERIAL_EPOCH = Date.UTC(1899, 11, 30)
const MONTHS = 'january february march april may june july august september october november december'.split(' ')

const CLOCK = /(?:^|[\s,_t]+)(?:at )?(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:([ap])\.?m\b\.?)?\s*(.*)$/
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[t _-]?(\d\d)(\d\d)(\d\d)(\.\d+)?(z|[+-][\d:]+)?)?$/
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/
const SHORT_DATE = /^(\d\d?)([./-]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?$/

export type DateOrder = 'day-first' | 'month-first'

const unreadable = (): CellError =>
  new CellError('is not a time, such as 2026-04-22T10:05:00Z or seconds or milliseconds since 1970')

const tidy = (cell: string): string => cell.toLowerCase().replace(/\s+/g, ' ').replace(WEEKDAY, '')

/** What a date shows of its own order: one of the two, `either`, or null if it has no such doubt. */
export function orderShownBy(cell: string): DateOrder | 'either' | null {
  const [, first, mark, second] = SHORT_DATE.exec(tidy(cell).replace(CLOCK, '')) ?? []
  if (!mark) return null
  if (Number(first) > 12) return 'day-first'
  return Number(second) > 12 ? 'month-first' : 'either'
}

export const isClockOnly = (cell: string): boolean => /^\d\d?:\d\d/.test(cell)

const fullYear = (year: string): number => Number(year) + (year.length > 2 ? 0 : Number(year) < 70 ? 2000 : 1900)

/** Reads the times of one file. */
export class TimeReader {
  /** It has taken a time with no zone as UTC. */
  assumedUtc = false
  private readonly zones = new Map<string, Zone | undefined>()

  constructor(
    private readonly order: DateOrder | undefined,
    private readonly zone: Zone | undefined,
  ) {}

  /** Milliseconds since 1970. `asNumber` reads a cell that is a number. */
  read(cell: string, asNumber: (cell: string) => number): number {
    const text = tidy(cell).replace(COMPACT, (_, y, m, d, hh = '00', mm = '00', ss = '00', part = '', zone = '') =>
      [y, m, `${d} ${hh}:${mm}:${ss}${part}${zone}`].join('-'),
    )
    const isNumber = /^[\d.,' ’]+(e\+?\d+)?$/.test(text) && !/^\d\d?\. ?\d\d?\.|^\d{4}\. ?\d\d?\./.test(text)
    const t = isNumber ? this.fromNumber(text, asNumber(text)) : this.fromText(text)
    if (t >= EARLIEST && t < LATEST) return t
    throw new CellError('is not a time from 1990 to 2099')
  }

  private fromNumber(text: string, value: number): number {
    if (text.includes('e') && text.replace(/e.*|\D/g, '').length < 10)
      throw new CellError('has lost its last digits. In the spreadsheet, format the column as a number and save again')
    // A serial date is only good to a few milliseconds.
    if (value < 100_000) return this.place(SERIAL_EPOCH + Math.round((value * DAY_MS) / 10) * 10, '')
    // Seconds, milliseconds, microseconds and nanoseconds lie a thousand times apart, and the years allowed do not.
    const perSecond = [1, 1e3, 1e6].find((unit) => value / unit < 1e10) ?? 1e9
    return Math.floor((value / perSecond) * 1000 + 0.001)
  }

  private fromText(text: string): number {
    const clock = CLOCK.exec(text)
    const [, hour = '0', minute = '0', second = '0', part = '', half, zone = ''] = clock ?? []
    const [year, month, day] = this.dateOf(text.slice(0, clock?.index))
    const midnight = Date.UTC(year, month - 1, day)
    if (month < 1 || month > 12 || new Date(midnight).getUTCDate() !== day) throw new CellError('is not a real date')
    if (Number(hour) > (half ? 12 : 23) || Number(minute) > 59 || Number(second) > 60)
      throw new CellError('is not a real time of day')
    const hours = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour)
    const ms = Number(part.slice(0, 3).padEnd(3, '0'))
    return this.place(midnight + ((hours * 60 + Number(minute)) * 60 + Number(second)) * 1000 + ms, zone)
  }

  private dateOf(text: string): [year: number, month: number, day: number] {
    const [, y, m, d] = /^(\d{4})[./-] ?(\d\d?)[./-] ?(\d\d?)\.?$/.exec(text) ?? []
    if (y) return [Number(y), Number(m), Number(d)]
    const [, first, , second, year] = SHORT_DATE.exec(text) ?? []
    if (year) {
      const [a, b] = [Number(first), Number(second)]
      const order = this.order ?? orderShownBy(text)
      if (order === 'either' && a !== b)
        throw new CellError('may have the day or the month first', ['dates', 'day-first', 'month-first'])
      return order === 'month-first' ? [fullYear(year), a, b] : [fullYear(year), b, a]
    }
    const [word, ...moreWords] = text.replace(/(?<=\d)(st|nd|rd|th)\b/, '').match(/[a-z]+/g) ?? []
    const month = word && word.length >= 3 ? MONTHS.findIndex((name) => name.startsWith(word)) + 1 : 0
    const [one, two, ...moreNumbers] = text.match(/\d+/g) ?? []
    if (month === 0 || !one || !two || moreWords.length + moreNumbers.length > 0) throw unreadable()
    return one.length === 4 ? [Number(one), month, Number(two)] : [fullYear(two), month, Number(one)]
  }

  private place(wall: number, named: string): number {
    if (named && !this.zones.has(named)) {
      if (this.zones.size > 100) this.zones.clear()
      // JavaScript adds the zone's name after the offset, and Go its abbreviation.
      this.zones.set(named, readZone(named.replace(/(?<=\d) ?(\(.*\)|\[.*\]|[a-z]+)$/, '')))
    }
    const zone = named ? this.zones.get(named) : this.zone
    if (named && !zone) throw new CellError('ends in a time zone that is unknown, or has several meanings')
    if (!zone) this.assumedUtc = true
    const t = zone ? zone(wall) : wall
    if (t !== null) return t
    throw new CellError('came twice in that time zone, as the clocks went back. Save the times with their offsets')
  }
}
