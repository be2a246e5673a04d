import { customType } from 'drizzle-orm/pg-core'
import { toDecimal } from '@/lib/core/money'

// Postgres cannot hold NUL or half a surrogate pair, and a venue may send either. Each is stored as U+FFFD and four
// hex digits, as is U+FFFD itself, so that all text comes back as it went in.
const MARK = '\uFFFD'
const UNSTORABLE = /[\0\uFFFD\p{Surrogate}]/gu
const UNSTORABLE_IN_JSON = /\\u(0000|d[89a-f][0-9a-f]{2})|\\.|\uFFFD/g
const ESCAPED = /\uFFFD([0-9a-f]{4})/g

function escapeText(text: string): string {
  return text.replace(UNSTORABLE, (unit) => MARK + unit.charCodeAt(0).toString(16).padStart(4, '0'))
}

function unescapeText(text: string): string {
  return text.replace(ESCAPED, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)))
}

function escapeJson(value: unknown): string {
  return JSON.stringify(value).replace(UNSTORABLE_IN_JSON, (match, hex?: string) => {
    if (hex) return MARK + hex
    return match === MARK ? `${MARK}fffd` : match
  })
}

/** Quicker than writing the document out to look, and nearly none has one. */
function hasMark(value: unknown): boolean {
  if (typeof value === 'string') return value.includes(MARK)
  if (Array.isArray(value)) return value.some(hasMark)
  if (typeof value !== 'object' || value === null) return false
  for (const key in value) if (key.includes(MARK) || hasMark(value[key as keyof typeof value])) return true
  return false
}

function unescapeJson(value: unknown): unknown {
  return hasMark(value) ? JSON.parse(JSON.stringify(value).replace(ESCAPED, '\\u$1')) : value
}

function readAmount(decimal: string): number {
  const [whole = '', fraction = ''] = decimal.split('.')
  return Number(whole + fraction.padEnd(6, '0'))
}

/** Integer millionths in the program, a decimal in the database. */
export const amount = customType<{ data: number; driverData: string }>({
  dataType: () => 'numeric(22, 6)',
  toDriver: toDecimal,
  fromDriver: readAmount,
})

/** Text from a venue or a person. */
export const anyText = customType<{ data: string; driverData: string }>({
  dataType: () => 'text',
  toDriver: escapeText,
  fromDriver: unescapeText,
})

export const anyJsonb = customType<{ data: unknown; driverData: unknown }>({
  dataType: () => 'jsonb',
  toDriver: escapeJson,
  fromDriver: unescapeJson,
})

/** For documents whose keys are shown in order, which `jsonb` would sort. */
export const anyJson = customType<{ data: unknown; driverData: unknown }>({
  dataType: () => 'json',
  toDriver: escapeJson,
  fromDriver: unescapeJson,
})
