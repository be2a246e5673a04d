import { type CoinRef, type Direction, KNOWN_COINS, type Reading, type TargetKind } from '@/lib/core/crypto-target'
import { quote } from '@/lib/core/errors'
import { DAY_MS } from '@/lib/core/time'
import { readPeriod, readRulesStart } from './read-period'

export interface Worded {
  readonly question: string
  /** Its line in the event, such as `↑ 150,000`. */
  readonly label: string | null
  readonly rules: string | null
  readonly listedAt: number | null
  /** Polymarket's end date. Good for a finish, but often hours or months off for a touch. */
  readonly endsAt: number | null
}

export interface QuestionRead {
  /** False for what asks about anything but one coin's price against a level. */
  readonly isTarget: boolean
  readonly reading: Reading
  /** Why a field of the reading is missing. */
  readonly problems: readonly string[]
}

/** A field, or why it is missing. */
type Found<Value> =
  { readonly value: Value; readonly problem?: undefined } | { readonly value: null; readonly problem: string }

const UNREAD: Reading = {
  coin: null,
  kind: null,
  direction: null,
  target: null,
  upper: null,
  startsAt: null,
  endsAt: null,
}
const SCALES: Readonly<Record<string, number>> = { k: 3, m: 6, million: 6, '¢': -2 }

const OTHER_SUBJECTS: readonly (readonly [RegExp, string])[] = [
  [/\bfdv\b|fully diluted|market ?cap|\bmcap\b|valuation|\$[\d.]+ ?(b|t|billion|trillion)\b/, 'a valuation'],
  [
    /dominance|volatility|\bindex\b|\betfs?\b|\btvl\b|\bgas\b|hash ?rate|\bfloor\b|\bvolume\b|open interest|revenue|\bfees\b|\bsupply\b|\bratio\b/,
    'another figure',
  ],
  [/up or down/, 'a move'],
  [/ or .* first\b/, 'which of two levels comes first'],
]

const AMOUNT = '\\$?(?:\\d{1,3}(?:,\\d{3})+|\\d+)(?:\\.\\d+)?(?:k|m| million|¢)?'
const SUBJECT =
  "^(?:will )?(?:the (?:price of )?)?\\$?(?<name>[a-z][\\w. ]{0,30}?)(?: \\(\\$?[a-z]+\\))?(?:'s)?(?: price)?"
const WHEN =
  '(?: again)?(?: (?<when>(?:by|before|in|during|on|at|from|between|this|today|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec).*))?$'
const STATE = '(?: (?<state>be|close|finish|end|settle|trade|go))?'
const RISES = 'reach|(?:rise|climb) (?:to|above)|break(?: above)?|surpass|exceed'
const FALLS = '(?:dip|drop|fall|crash) (?:to|below|under)'
const OVER = 'above|over|greater than|higher than|more than|at least|>'
const UNDER = 'below|under|less than|lower than|<'

// Whole sentences are matched, since one word more can make it another question.
const TOUCH = new RegExp(
  `${SUBJECT} (?:(?<up>${RISES})|(?<down>${FALLS})|hit|touch)(?: \\((?<mark>high|low)\\))? (?<target>${AMOUNT})${WHEN}`,
)
const LEVEL = new RegExp(`${SUBJECT}${STATE} (?:(?<up>${OVER})|(?<down>${UNDER})) ?(?<target>${AMOUNT})${WHEN}`)
const RANGE = new RegExp(`${SUBJECT}${STATE} between (?<target>${AMOUNT})(?: and | ?- ?)(?<upper>${AMOUNT})${WHEN}`)
const RECORD = new RegExp(`${SUBJECT}(?: (?:hit|reach|set|make))?(?: an?)?(?: new)? (?<up>all[ -]time high|ath)${WHEN}`)

type Parts = Partial<Record<'name' | 'state' | 'up' | 'down' | 'mark' | 'target' | 'upper' | 'when', string>>

function missing(problem: string): Found<never> {
  return { value: null, problem }
}

function readCoin(name: string, rules: string): Found<CoinRef> {
  const coin = KNOWN_COINS.find((known) => [known.name, known.symbol].some((word) => word.toLowerCase() === name))
  if (!coin) return missing(`${quote(name)} is not a coin that the tower knows.`)
  const paired = /\b([A-Z]{2,10})[/_]?USDT\b/.exec(rules)?.[1] ?? coin.symbol
  if (paired !== coin.symbol) return missing(`The question names ${coin.symbol}, but the rules name ${paired}.`)
  return { value: { id: coin.id, symbol: coin.symbol } }
}

function readAmount(text: string): number {
  const [, digits, unit = ''] = /([\d.]+) ?(\D*)$/.exec(text.replaceAll(',', '')) ?? []
  return Number(`${digits}e${SCALES[unit] ?? 0}`)
}

function readLevels({ target, upper }: Parts): Found<readonly [number, number | null]> {
  if (!target) return missing('The question does not say what the all-time high is.')
  const [low, high] = [readAmount(target), upper ? readAmount(upper) : null]
  // In "$100-105k" the unit may or may not belong to both.
  const isRange = high === null || (high > low && high < 100 * low)
  return low > 0 && low < 1e9 && isRange ? { value: [low, high] } : missing('The target cannot be read.')
}

function readDirection({ up, down, mark, upper }: Parts, label: string, rules: string): Found<Direction> {
  if (upper) return { value: 'between' }
  const [byHighs, byLows] = [/\bhigh\W? price/i.test(rules), /\blow\W? price/i.test(rules)]
  const bothWays = (byHighs && byLows) || /\bhigh\W? or \W?low\b/i.test(rules)
  const rises = Boolean(up) || mark === 'high' || label.includes('↑') || (byHighs && !bothWays)
  const falls = Boolean(down) || mark === 'low' || label.includes('↓') || (byLows && !bothWays)
  if (rises !== falls) return { value: rises ? 'above' : 'below' }
  return missing(
    rises
      ? 'The question and its rules point in different directions.'
      : 'Nothing says whether the price must rise or fall to the target.',
  )
}

function readKind(isTouch: boolean, { state = '', when = '', upper }: Parts, rules: string): Found<TargetKind> {
  const anyMoment = /\bif any\b[^.]{0,60}\bcandle|\bat any (point|time)\b|\bimmediately resolve/i.test(rules)
  const oneMoment = !anyMoment && /\bclose\W? price/i.test(rules)
  const saysFinish = !isTouch && (/^(on|at) /.test(when) || /^(close|finish|end|settle)$/.test(state))
  const [touches, finishes] = [isTouch || anyMoment, saysFinish || oneMoment]
  if (touches !== finishes && !(touches && upper)) return { value: touches ? 'touch' : 'finish' }
  return missing('It is not clear whether a touch is enough, or the price must finish there.')
}

function readWindow(kind: TargetKind | null, when: string, market: Worded): Found<readonly [number | null, number]> {
  const { listedAt, endsAt, rules } = market
  const period = readPeriod(when, listedAt ?? (endsAt === null ? null : endsAt - 300 * DAY_MS))
  if (!period)
    return missing(when ? `${quote(when)} is not a deadline that can be read.` : 'The question names no deadline.')
  if (kind === 'touch' && !/[ap]m et$/.test(when)) {
    // A level that is listed late counts only from then.
    const starts = [period.from, readRulesStart(rules ?? ''), listedAt].filter((start) => start !== null)
    return { value: [starts.length > 0 ? Math.max(...starts) : null, period.to] }
  }
  // The hour is in the rules, and the end date has it.
  if (endsAt !== null && endsAt >= period.to - DAY_MS - 3_600_000 && endsAt <= period.to)
    return { value: [null, endsAt] }
  return missing('The question’s date and the market’s end date differ.')
}

/** Reads what the words say and no more. A field that they leave open, or on which they disagree, stays null. */
export function readQuestion(market: Worded): QuestionRead {
  const text = market.question
    .toLowerCase()
    .replace(/[–—]/g, '-')
    .replace(/’/g, "'")
    .replace(/\s+/g, ' ')
    .replace(/[ ?]+$/, '')
    .trim()
  const other = OTHER_SUBJECTS.find(([pattern]) => pattern.test(text))?.[1]
  const touch = TOUCH.exec(text) ?? RECORD.exec(text)
  const parts: Parts | undefined = (touch ?? RANGE.exec(text) ?? LEVEL.exec(text))?.groups
  if (other || !parts) {
    const problem = other ? `It asks about ${other}, and names no price target.` : 'It is not worded as a price target.'
    return { isTarget: false, reading: UNREAD, problems: [problem] }
  }
  const rules = market.rules ?? ''
  const coin = readCoin(parts.name ?? '', rules)
  const levels = readLevels(parts)
  const direction = readDirection(parts, market.label ?? '', rules)
  const kind = readKind(touch !== null, parts, rules)
  const window = readWindow(kind.value, parts.when ?? '', market)
  const [target = null, upper = null] = levels.value ?? []
  const [startsAt = null, endsAt = null] = window.value ?? []
  return {
    isTarget: true,
    reading: { coin: coin.value, kind: kind.value, direction: direction.value, target, upper, startsAt, endsAt },
    problems: [coin, levels, direction, kind, window].flatMap(({ problem }) => problem ?? []),
  }
}
