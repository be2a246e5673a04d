export const ALERT_KINDS = [
  'fill',
  'stop',
  'halt',
  'feed',
  'mismatch',
  'lone-leg',
  'margin',
  'summary',
  'advice',
  'crypto',
  'macro',
  'wallet',
  'channel',
  'disk',
] as const
export type AlertKind = (typeof ALERT_KINDS)[number]

/** `urgent` needs a person now, and waits for no batch. */
export const SEVERITIES = ['info', 'warning', 'urgent'] as const
type Severity = (typeof SEVERITIES)[number]

export const ALERT_NAMES: Readonly<Record<AlertKind, string>> = {
  fill: 'Fills',
  stop: 'Stops and liquidations',
  halt: 'Halts and loss limits',
  feed: 'Stale feeds',
  mismatch: 'Mismatches and account trouble',
  'lone-leg': 'Lone legs',
  margin: 'Low margin health',
  summary: 'Daily summary',
  advice: 'Advisor',
  crypto: 'Crypto flags',
  macro: 'Macro decisions',
  wallet: 'Wallets and large trades',
  channel: 'Undelivered alerts',
  disk: 'Low disk space',
}

/** All of its words are plain text, and may quote a venue or a model. */
export interface NewAlert {
  /** Names the occurrence. Raising the same key again does nothing. */
  readonly key: string
  readonly at: number
  readonly kind: AlertKind
  readonly severity: Severity
  /** Null for what concerns the whole tower. */
  readonly desk: string | null
  /** What is at stake on that desk: `simulated` is paper money on made-up markets, and `replay` a tape. */
  readonly stakes: 'real' | 'paper' | 'simulated' | 'replay' | null
  readonly title: string
  readonly body: string
  /** The page that says more, as a path. */
  readonly link: string | null
  /** An advisor's proposal that can be approved from the message. */
  readonly proposal?: number | null
}

export interface Alert extends NewAlert {
  readonly id: number
}

/** Something that happened on a desk, before it is tied to that desk. `name` is its key there. */
export interface Incident extends Pick<NewAlert, 'kind' | 'severity' | 'title' | 'body' | 'link'> {
  readonly name: string
}

/** Something that is wrong now. It keeps its `name` for as long as it lasts. */
export interface Condition extends Incident {
  /** The title for when it has ended. */
  readonly over: string
  /** How long it must last to be told of, and how long it must stay away to be over. */
  readonly afterMs: number
  readonly calmMs: number
}

/** `origin` is where a desk's data comes from. */
export function stakesOf(execution: string, origin: string): NewAlert['stakes'] {
  if (execution === 'real') return 'real'
  return origin === 'live' ? 'paper' : origin === 'tape' ? 'replay' : 'simulated'
}
