import { DAY_MS } from '@/lib/core/time'
import { readZone } from '@/lib/feeds/import/zones'

/** A span of New York time, in which Polymarket words its questions. `to` is the first moment after it. */
export interface Period {
  /** Null where the words give only a deadline. */
  readonly from: number | null
  readonly to: number
}

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec']
const MONTH =
  '(jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\\.?'
const DATE = '(\\d{1,2})(?:st|nd|rd|th)?'
const YEAR = '(?:,? (20\\d\\d))?'
const HOUR = '(?:,? (?:at )?\\d{1,2}(?::\\d\\d)? ?[ap]m et)?'

const DAYS = new RegExp(`^${MONTH} ${DATE}(?: ?(?:-|to|and) ?(?:${MONTH} )?${DATE})?${YEAR}${HOUR}$`)
const WHOLE_MONTH = new RegExp(`^${MONTH}${YEAR}$`)
const RULES_START = new RegExp(`\\bbetween ${MONTH} ${DATE}, (20\\d\\d),? (?:at )?(\\d\\d):(\\d\\d) and `, 'i')

const newYork = readZone('ET')

function moment(year: number, month: number, date: number, minutes = 0): number {
  const wall = Date.UTC(year, month, date, 0, minutes)
  // Of an hour that comes twice, the later.
  return newYork?.(wall) ?? wall + 5 * 3_600_000
}

function monthOf(name: string): number {
  return MONTHS.indexOf(name.slice(0, 3).toLowerCase())
}

function exists(year: number, month: number, date: number): boolean {
  return new Date(Date.UTC(year, month, date)).getUTCDate() === date
}

/** Words with no year mean the first such span that had not ended when the market was listed. */
function inYear(
  given: string | undefined,
  listedAt: number | null,
  span: (year: number) => Period | null,
): Period | null {
  if (given) return span(Number(given))
  if (listedAt === null) return null
  const year = new Date(listedAt - DAY_MS).getUTCFullYear()
  return [span(year), span(year + 1)].find((period) => period && period.to > listedAt) ?? null
}

function readSpan(words: string, listedAt: number | null): Period | null {
  if (/^20\d\d$/.test(words)) return { from: moment(Number(words), 0, 1), to: moment(Number(words) + 1, 0, 1) }
  const [, name, ofYear] = WHOLE_MONTH.exec(words) ?? []
  if (name) {
    const month = monthOf(name)
    return inYear(ofYear, listedAt, (year) => ({ from: moment(year, month, 1), to: moment(year, month + 1, 1) }))
  }
  const [, firstName, first, lastName = firstName, last = first, given] = DAYS.exec(words) ?? []
  if (!firstName || !lastName) return null
  const [firstMonth, lastMonth] = [monthOf(firstName), monthOf(lastName)]
  return inYear(given, listedAt, (year) => {
    const firstYear = firstMonth > lastMonth ? year - 1 : year
    if (!exists(firstYear, firstMonth, Number(first)) || !exists(year, lastMonth, Number(last))) return null
    const [from, to] = [moment(firstYear, firstMonth, Number(first)), moment(year, lastMonth, Number(last) + 1)]
    return from < to ? { from, to } : null
  })
}

/** Reads `by december 31, 2026`, `in march`, `april 13-19` or `before 2027`, in lower case. */
export function readPeriod(words: string, listedAt: number | null): Period | null {
  const [, word, end, rest = ''] =
    /^(?:(by|before|in|during|on|at|from|between) )?((?:the )?end of )?(.*)$/.exec(words) ?? []
  const span = readSpan(rest, listedAt)
  if (!span || span.from === null) return null
  if (word === 'before' && !end)
    return listedAt !== null && span.from <= listedAt ? null : { from: null, to: span.from }
  // "By March" may mean its first day or its last.
  if (word === 'by' && !end && !DAYS.test(rest)) return null
  return word === 'by' || end ? { from: null, to: span.to } : span
}

/** The start of a window that the rules spell out. */
export function readRulesStart(rules: string): number | null {
  const [, month, date, year, hour, minute] = RULES_START.exec(rules) ?? []
  return month ? moment(Number(year), monthOf(month), Number(date), Number(hour) * 60 + Number(minute)) : null
}
