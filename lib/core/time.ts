export const MINUTE_MS = 60_000
export const HOUR_MS = 60 * MINUTE_MS
export const DAY_MS = 24 * HOUR_MS

/** `2026-03-14`, in UTC. */
export function utcDate(t: number): string {
  return new Date(t).toISOString().slice(0, 10)
}

/** `2026-03-14 09:30:00`, in UTC. */
export function utcTime(t: number): string {
  return new Date(t).toISOString().slice(0, 19).replace('T', ' ')
}

/** The pause before another try: `firstMs`, doubled for each failure before the last. */
export function backOff(firstMs: number, longestMs: number, earlierFailures: number): number {
  return Math.min(longestMs, firstMs * 2 ** earlierFailures)
}
