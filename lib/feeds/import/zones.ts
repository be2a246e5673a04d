import { DAY_MS, HOUR_MS } from '@/lib/core/time'

/** Turns a wall clock's reading, given as if it were UTC, into the moment. Null for an hour that came twice. */
export type Zone = (wall: number) => number | null

/** Only those with one meaning. CST and IST have several. */
const HOURS_AHEAD = new Map(
  Object.entries({ z: 0, utc: 0, gmt: 0, est: -5, edt: -4, pst: -8, pdt: -7, cet: 1, cest: 2, jst: 9, kst: 9 }),
)

function offsetOf(text: string): number | undefined {
  const [, sign, hours, minutes = 0] = /^(?:utc|gmt)? ?([+-])(\d\d?)(?::?([0-5]\d))?$/.exec(text) ?? []
  if (sign && Number(hours) <= 14) return Number(`${sign}1`) * (Number(hours) * HOUR_MS + Number(minutes) * 60_000)
  const ahead = HOURS_AHEAD.get(text)
  return ahead === undefined ? undefined : ahead * HOUR_MS
}

function namedZone(timeZone: string): Zone {
  const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' })
  const offsetAt = (t: number): number => offsetOf(format.format(t).replace(/.*GMT/, 'gmt')) ?? 0
  const around = new Map<number, [number, number]>()
  return (wall) => {
    const day = Math.floor(wall / DAY_MS)
    const offsets = around.get(day) ?? [offsetAt((day - 1) * DAY_MS), offsetAt((day + 2) * DAY_MS)]
    around.set(day, offsets)
    if (offsets[0] === offsets[1]) return wall - offsets[0]
    const fitting = offsets.filter((offset) => offsetAt(wall - offset) === offset)
    return fitting.length === 2 ? null : wall - (fitting[0] ?? offsets[0])
  }
}

/** Takes `UTC`, `+02:00`, `EDT`, `ET` or a name such as `Europe/Berlin`. */
export function readZone(given: string): Zone | undefined {
  const text = given.toLowerCase().replace('−', '-')
  const offset = offsetOf(text)
  if (offset !== undefined) return (wall) => wall - offset
  try {
    return text === 'et' || text.includes('/') ? namedZone(text === 'et' ? 'America/New_York' : text) : undefined
  } catch {
    return undefined
  }
}
