import { quote, TowerError } from '@/lib/core/errors'

type Kind = 'order' | 'position' | 'proposal' | 'decision' | 'wind-down'

export function notFound(kind: Kind, id: string): TowerError {
  return new TowerError(
    'not-found',
    `${kind.toUpperCase().replace('-', '_')}_NOT_FOUND`,
    `The desk has no ${kind} ${quote(id)}.`,
  )
}

/** Ids are text to callers and counted numbers inside. */
export function readId(kind: Kind, id: string): number {
  if (!/^[1-9]\d{0,14}$/.test(id)) throw notFound(kind, id)
  return Number(id)
}
