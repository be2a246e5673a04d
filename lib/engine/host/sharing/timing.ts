import type { Reach } from '@/db/queries/leases'

export interface LeaseTiming {
  /** Between renewals, and between looks for what has come free. */
  readonly lookMs: number
  /** How long after a renewal orders may leave. A request then has 5 s to connect, and the lease outlasts both. */
  readonly sendMs: number
  readonly leaseMs: number
  /** How long a start, and a return of the database, change which leases a process takes. */
  readonly graceMs: number
}

export const LEASE_TIMING: LeaseTiming = { lookMs: 1000, sendMs: 6000, leaseMs: 12_000, graceMs: 3000 }

/**
 * A process that has just started takes over from one that was killed, with no wait. One that has just got the
 * database back leaves the others time to return too, since they may hold rows that they could not store.
 */
export function reachOf(startedAt: number, cutOffAt: number | null, { graceMs }: LeaseTiming): Reach {
  const now = performance.now()
  if (cutOffAt !== null && now - cutOffAt < graceMs) return 'released'
  return now - startedAt < graceMs ? 'orphaned' : 'lapsed'
}
