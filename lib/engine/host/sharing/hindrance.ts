import { access, constants } from 'node:fs/promises'
import type { DeskRecord } from '@/db/records'
import { messageOf } from '@/lib/core/errors'
import type { ProcessRole } from '@/lib/core/process-role'
import type { VenueAccess } from '@/lib/engine/host/venue-access'

/** Why this process cannot run a desk, as it is said when no other can either. Null if it can. */
export async function hindranceOf(
  { origin, accounts }: DeskRecord,
  role: ProcessRole,
  venues: VenueAccess,
): Promise<string | null> {
  if (role === 'pages') return 'Only processes that serve pages are up. Start one with the role “all” or “desks”.'
  if (origin.data === 'tape' && !origin.finished && !origin.error) {
    const unreadable = `No process can read ${origin.path}. Put the tape back, or give its new place with --tape.`
    return access(origin.path, constants.R_OK).then(
      () => null,
      () => unreadable,
    )
  }
  for (const account of accounts) {
    const lack = await venues.accounts(account.venue).then((provider) => provider.lackFor(account), messageOf)
    if (lack) return `No process has its account’s keys. ${lack}`
  }
  return null
}
