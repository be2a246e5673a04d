import { backOff } from '@/lib/core/time'

/** The live feed's pace, in milliseconds. */
export interface Timing {
  /** For a reply, or a socket's handshake. */
  readonly timeoutMs: number
  readonly firstRetryMs: number
  readonly longestRetryMs: number
  /** A socket that sends nothing readable for this long is dropped. */
  readonly silenceMs: number
  readonly pingMs: number
  /** A market that has sent nothing for this long is checked over REST. */
  readonly quietMs: number
  /** Between looks at quiet markets and missing strikes, and between snapshots of one market. */
  readonly watchMs: number
  /** Between requests for the list of markets. */
  readonly pollMs: number
}

export const TIMING: Timing = {
  timeoutMs: 8_000,
  firstRetryMs: 1_000,
  longestRetryMs: 30_000,
  silenceMs: 30_000,
  pingMs: 10_000,
  quietMs: 5_000,
  watchMs: 1_000,
  pollMs: 10_000,
}

/** Doubles with each failure in a row. The jitter keeps many towers from returning at the same instant. */
export function retryDelay({ firstRetryMs, longestRetryMs }: Timing, failures: number): number {
  return backOff(firstRetryMs, longestRetryMs, failures - 1) * (1 - Math.random() / 4)
}
