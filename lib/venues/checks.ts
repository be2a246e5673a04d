import type { Check } from '@/lib/core/checklist'
import { VenueError } from './trading'

const LARGEST_SKEW_MS = 5000

export type Finding = Omit<Check, 'id'>

export const pass = (detail: string): Finding => ({ result: 'pass', detail, mend: null })
export const warn = (detail: string, mend: string): Finding => ({ result: 'warn', detail, mend })
export const fail = (detail: string, mend: string): Finding => ({ result: 'fail', detail, mend })

/** `aheadMs` is how far the venue's clock is ahead of this machine's, or null if it did not say. */
export function checkClock(venue: string, aheadMs: number | null): Finding {
  const mend = 'Switch on network time, such as with `timedatectl set-ntp true`.'
  if (aheadMs === null) return warn(`${venue} did not say what time it is.`, mend)
  if (Math.abs(aheadMs) <= LARGEST_SKEW_MS) return pass(`It agrees with ${venue}’s.`)
  const seconds = Math.round(Math.abs(aheadMs) / 1000)
  return fail(`This machine is ${seconds} s ${aheadMs > 0 ? 'behind' : 'ahead of'} ${venue}.`, mend)
}

/** Makes the function that runs one check. What could not be checked has not passed. */
export function checker(
  mendCredentials: string,
): (id: Check['id'], find: () => Finding | Promise<Finding>) => Promise<Check> {
  return async (id, find) => {
    try {
      return { id, ...(await find()) }
    } catch (error) {
      if (!(error instanceof VenueError)) throw error
      if (error.code === 'SEC_LOCKED')
        return { id, ...fail('The tower has no credentials for this signer.', error.detail) }
      const mend =
        error.code === 'SEC_CREDENTIALS'
          ? mendCredentials
          : 'Check the network, and that service’s URL in the settings.'
      return { id, ...fail(error.detail, mend) }
    }
  }
}
