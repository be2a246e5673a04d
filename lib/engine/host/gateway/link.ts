import type { Desk } from '@/lib/engine/desk'
import type { AccountNews, RealAccount } from '@/lib/engine/real/real-account'
import type { TradingAdapter } from '@/lib/venues/trading'
import type { LatencyStep } from '@/lib/views/latency'
import type { Pace } from './pace'

/** What a gateway may do with its desk. */
export interface DeskLink {
  readonly desk: Desk
  readonly real: RealAccount
  readonly pace: Pace
  /** Does nothing once the gateway has been let go. */
  tell(...news: AccountNews[]): void
  /** Stores everything up to this moment. False when that failed. */
  commit(): Promise<boolean>
  /** Notes the time at which an order reached a step. */
  stamp(order: number, step: LatencyStep): void
  /** False once the desk may be another process's. Ask right before sending. */
  maySend(): boolean
  /** The same for a heartbeat, which would keep the orders of the desk's next process alive after its death. */
  mayBeat(): boolean
  /** For a bug. It stops the desk. */
  fault(error: unknown): void
}

export interface Link extends DeskLink {
  readonly adapter: TradingAdapter
}
