/** A gateway's pace, in milliseconds. */
export interface Pace {
  /** How long an order that takes, and one that rests, may wait to be sent. After that its price is no longer meant. */
  readonly takerLifeMs: number
  readonly makerLifeMs: number
  /** How long a sale waits for its shares to settle. */
  readonly saleWaitMs: number
  /** The first pause before something is tried again. It doubles. */
  readonly retryMs: number
  /** Between look-ups while an order is unclear, and while none is. */
  readonly lookUpMs: number
  readonly idleLookUpMs: number
  /** How long an order must be missing before it counts as over: one that the venue had, and one that it never showed. */
  readonly goneMs: number
  readonly giveUpMs: number
  /** How long it is still listened for after that. */
  readonly doubtMs: number
  /** How far back a look-up reads, for trades that were listed late. */
  readonly overlapMs: number
  readonly reconcileMs: number
  /** Between a statement that differs and the one that confirms it. */
  readonly recheckMs: number
  readonly restrictionMs: number
  readonly heartbeatMs: number
  readonly choreMs: number
  /** A transaction that takes longer is reported. */
  readonly choreLateMs: number
  /** How long stopping waits for the venue to confirm the cancels. */
  readonly drainMs: number
}

export const PACE: Pace = {
  takerLifeMs: 3000,
  makerLifeMs: 15_000,
  saleWaitMs: 120_000,
  retryMs: 500,
  lookUpMs: 1000,
  idleLookUpMs: 15_000,
  goneMs: 2000,
  giveUpMs: 10_000,
  doubtMs: 600_000,
  overlapMs: 60_000,
  reconcileMs: 30_000,
  recheckMs: 5000,
  restrictionMs: 300_000,
  heartbeatMs: 4000,
  choreMs: 3000,
  choreLateMs: 300_000,
  drainMs: 8000,
}

export function backoff({ retryMs }: Pace, failures: number): number {
  return retryMs * 2 ** Math.min(failures, 6)
}
