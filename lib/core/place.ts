import type { Outcome } from './market'

/** One outcome of one market. */
export interface Place {
  readonly market: string
  readonly outcome: Outcome
}

export function isAt(a: Place, b: Place): boolean {
  return a.outcome === b.outcome && a.market === b.market
}
