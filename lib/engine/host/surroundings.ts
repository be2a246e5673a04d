import type { Commit } from '@/db/queries/commit-desk'
import type { DeskRecord, DeskSnapshot } from '@/db/records'
import type { DeskConfig } from '@/lib/core/config'
import type { DeskCheckpoint } from '@/lib/engine/checkpoint'
import type { RecordingSettings } from '@/lib/feeds/tape/recordings'
import type { Report } from '@/lib/log/report'
import type { Pace } from './gateway/pace'
import type { HostedDesk } from './hosted-desk'
import type { OwnShelf } from './own-shelf'
import type { Committed } from './protocol'
import type { Leases } from './sharing/leases'
import type { Store } from './store'
import type { VenueAccess } from './venue-access'

export interface HostEvents {
  /** In any process. */
  committed(committed: Committed): void
  report: Report
  /** Another process has changed a session, a key or a wallet. */
  accessChanged?(): void
}

/** What the desks of one host share. */
export interface Surroundings {
  readonly store: Store
  readonly leases: Leases
  readonly events: HostEvents
  readonly venues: VenueAccess
  readonly pace: Pace
  readonly own: OwnShelf
  readonly recordings: RecordingSettings | undefined
  /** Whether a venue may still be told that the desk's orders are being looked after. */
  readonly mayBeat: boolean
  noteCommit(commit: Commit, before: DeskSnapshot): void
  lose(hosted: HostedDesk): void
}

/** A new desk has only the first two. */
export interface DeskStart {
  readonly record: DeskRecord
  readonly config: DeskConfig
  readonly checkpoint?: DeskCheckpoint
  readonly lastCommit?: string
  readonly token?: number
  readonly hindrance?: string | null
}
