import type { TapeOrigin } from '@/db/records'
import type { DeskEvent } from '@/lib/core/events'
import type { Desk } from '@/lib/engine/desk'
import type { AddedMarkets } from '@/lib/feeds/live/venue-feed'

/** Gives a desk its events and moves its clock. */
export interface Source {
  /** For one that must read something first: settles once the desk has what is due. */
  readonly ready?: Promise<void>
  /** For one that can follow any market of any venue. */
  readonly added?: AddedMarkets | null
  /** Brings a desk that runs on the wall clock up to the present. */
  tick(): void
  resync(market: string): void
  /** Touches the desk no more from the moment it is called. */
  stop(): Promise<void>
}

/** What a source may do with its desk. */
export interface Driven {
  readonly desk: Desk
  /** Gives the desk an event, and times what comes of it. */
  apply(event: DeskEvent): void
  /** Runs a step. If it throws, the desk is stopped with a fault, and the source with it. */
  guard(step: () => void): void
  /** False while the database is away or behind. */
  hasRoom(): boolean
  moveTape(origin: TapeOrigin): void
}
