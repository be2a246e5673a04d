import { type ErrorKind, type FieldProblem, messageOf, TowerError } from '@/lib/core/errors'
import type { RecordingSettings } from '@/lib/feeds/tape/recordings'
import type { About } from '@/lib/log/report'
import type { Timing } from '@/lib/venues/accounts'
import type { ChangedView } from '@/lib/views/tower'
import type { CALLS } from './calls'
import type { Pace } from './gateway/pace'

export interface TapeRequest {
  readonly path: string
  /** 0 is as fast as it goes. */
  readonly speed: number
}

export interface HostSettings {
  readonly databaseUrl: string
  /** Names this tower's database sessions, so that it can end those of a worker that died. */
  readonly session: string
  readonly tape?: TapeRequest
  /** Without it no desk records. */
  readonly recordings?: RecordingSettings
  /** Where users' strategy files are. */
  readonly strategiesFolder?: string
  /** Defaults: the pace that suits the real venue. */
  readonly pace?: Pace
  readonly timing?: Timing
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

export type FromWorker =
  | { readonly type: 'started'; readonly answer: Answer<{ openedDesk: string }> }
  | { readonly type: 'answer'; readonly id: number; readonly answer: Answer<unknown> }
  | { readonly type: 'committed'; readonly committed: Committed }
  | { readonly type: 'report'; readonly line: string; readonly about?: About }

export async function answerOf<Value>(work: () => Value | Promise<Value>): Promise<Answer<Value>> {
  try {
    return { value: await work() }
  } catch (error) {
    const { kind, code, problems } = error instanceof TowerError ? error : { kind: null, code: '', problems: [] }
    return { failure: { kind, code, message: messageOf(error), problems } }
  }
}

export function unwrap<Value>(answer: Answer<Value>): Value {
  if ('value' in answer) return answer.value
  const { kind, code, message, problems } = answer.failure
  throw kind ? new TowerError(kind, code, message, problems) : new Error(message)
}
