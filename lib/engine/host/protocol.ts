import { type ErrorKind, type FieldProblem, messageOf, TowerError } from '@/lib/core/errors'
import type { ProcessRole } from '@/lib/core/process-role'
import type { RecordingSettings } from '@/lib/feeds/tape/recordings'
import type { About } from '@/lib/log/report'
import type { Timing } from '@/lib/venues/accounts'
import type { ChangedView } from '@/lib/views/tower'
import type { CALLS } from './calls'
import type { Pace } from './gateway/pace'
import type { LeaseTiming } from './sharing/timing'

export interface TapeRequest {
  readonly path: string
  /** 0 is as fast as it goes. */
  readonly speed: number
}

export interface HostSettings {
  readonly databaseUrl: string
  /** This process's id. It names its database sessions, so that those of a worker that died can be ended. */
  readonly session: string
  /** As people see it. Default: the id. */
  readonly name?: string
  /** Default: all. */
  readonly role?: ProcessRole
  readonly tape?: TapeRequest
  /** Without it no desk records. */
  readonly recordings?: RecordingSettings
  /** Where users' strategy files are. */
  readonly strategiesFolder?: string
  /** Defaults: the pace that suits the real venue. */
  readonly pace?: Pace
  readonly timing?: Timing
  readonly leaseTiming?: LeaseTiming
}

export type CallName = keyof typeof CALLS
export type CallInput<Name extends CallName> = Parameters<(typeof CALLS)[Name]>[1]
export type CallOutput<Name extends CallName> = Awaited<ReturnType<(typeof CALLS)[Name]>>

interface Failure {
  /** Null for a bug, as opposed to something that the user can act on. */
  readonly kind: ErrorKind | null
  readonly code: string
  readonly message: string
  readonly problems: readonly FieldProblem[]
}

/** Errors travel as data: a class survives neither a thread nor the border between two bundles. */
export type Answer<Value> = { readonly value: Value } | { readonly failure: Failure }

export type Topic = ChangedView['topics'][number]

export interface Committed {
  readonly desk: string
  readonly topics: readonly Topic[]
}

export type ToWorker =
  | { readonly type: 'call'; readonly id: number; readonly name: CallName; readonly input: unknown }
  | { readonly type: 'stop'; readonly id: number }

/** News that goes both ways: from the main thread to the other processes, and from anywhere to the main thread. */
export type Announcement = { readonly type: 'committed'; readonly committed: Committed } | { readonly type: 'access' }

export type FromWorker =
  | { readonly type: 'started'; readonly answer: Answer<{ openedDesk: string }> }
  | { readonly type: 'answer'; readonly id: number; readonly answer: Answer<unknown> }
  | Announcement
  | { readonly type: 'report'; readonly line: string; readonly about?: About }

export async function answerOf<Value>(work: () => Value | Promise<Value>): Promise<Answer<Value>> {
  try {
    return { value: await work() }
  } catch (error) {
    const { kind, code, problems } = error instanceof TowerError ? error : { kind: null, code: '', problems: [] }
    return { failure: { kind, code, message: messageOf(error), problems } }
  }
}

export function unavailable(message: string): Answer<never> {
  return { failure: { kind: 'unavailable', code: 'ENGINE_UNAVAILABLE', message, problems: [] } }
}

export function unwrap<Value>(answer: Answer<Value>): Value {
  if ('value' in answer) return answer.value
  const { kind, code, message, problems } = answer.failure
  throw kind ? new TowerError(kind, code, message, problems) : new Error(message)
}
