export const DRAFT_LIMITS = { drafts: 100, versions: 30, attempts: 3, requestChars: 4000 } as const

export const DRAFT_STATES = ['queued', 'writing', 'testing', 'ready', 'failed'] as const
export type DraftState = (typeof DRAFT_STATES)[number]

export const UNDER_WAY: readonly DraftState[] = ['queued', 'writing', 'testing']

/** What a version is called in the lab. */
export function strategyIdOf({ draft, version }: { draft: number; version: number }): string {
  return `draft-${draft}-v${version}`
}

/** The draft that the lab knows by this id, if it is one. */
export function draftNamedBy(strategyId: string): string | undefined {
  return /^draft-(\d+)-v\d+$/.exec(strategyId)?.[1]
}
