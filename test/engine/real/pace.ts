import type { Pace } from '@/lib/engine/host/gateway/pace'

/** The real pace, hurried. What ends an order for lateness stays long, so that a busy machine fails no test. */
export const QUICK = {
  pace: {
    takerLifeMs: 20_000,
    makerLifeMs: 20_000,
    saleWaitMs: 60_000,
    retryMs: 20,
    lookUpMs: 30,
    idleLookUpMs: 300,
    goneMs: 100,
    giveUpMs: 1000,
    doubtMs: 20_000,
    overlapMs: 1000,
    reconcileMs: 200,
    recheckMs: 100,
    restrictionMs: 500,
    heartbeatMs: 200,
    choreMs: 30,
    choreLateMs: 2000,
    drainMs: 10_000,
  } satisfies Pace,
  timing: { timeoutMs: 3000, pingMs: 3000, firstRetryMs: 20, longestRetryMs: 200, minedWithinMs: 1500 },
}
