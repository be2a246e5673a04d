import type { CodeProblem } from '@/lib/engine/own/source'

export type WorkerJob =
  | { readonly type: 'compile'; readonly text: string }
  | { readonly type: 'serve'; readonly code: string; readonly memory: SharedArrayBuffer }

export type Compiled = { readonly code: string; readonly declared: unknown } | { readonly problem: CodeProblem }

/** Amounts are in millionths, since whole numbers are the quickest to write and read. */
export type Held = readonly [shares: number, cost: number, openedAt: number] | null
type OpenOrder = readonly [id: number, outcome: number, side: 'buy' | 'sell', price: number, left: number, at: number]

/** What each call is given. A market and a set of parameters go by number, and are asked for when that is new. */
export type CallInput = readonly [
  now: number,
  market: number,
  params: number,
  yesBid: number | null,
  yesAsk: number | null,
  noBid: number | null,
  noAsk: number | null,
  yesHeld: Held,
  noHeld: Held,
  orders: readonly OpenOrder[],
  equity: number,
  state: string | null,
  signals: readonly (number | boolean | null)[] | null,
]

/** `state` is JSON text, and null when it is as it was. */
export type CallReply = readonly [actions: unknown, state: string | null, logged: readonly string[]]

export const SIGNAL_NAMES = [
  'spot',
  'strike',
  'strikeEstimated',
  'distanceBp',
  'move1sBp',
  'move5sBp',
  'accelerationBp',
  'drift10mBp',
  'drift60mBp',
  'volatilityBp',
  'gapBp',
  'funding',
  'fairValue',
] as const
