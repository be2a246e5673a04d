import type { Market } from '@/lib/core/market'
import type { Host } from '@/lib/engine/host/host'
import { viewSpread } from '@/lib/engine/views/spread-view'
import type { SpreadView } from '@/lib/views/pairs'

interface Candidate {
  readonly markets: readonly [string, string]
  readonly inverted: boolean
}

interface PricedCandidate {
  /** As they are now, so that the spread's fingerprints are of these very rules. */
  readonly markets: readonly [Market, Market]
  readonly spread: SpreadView
  /** The id of the verification that covers them. */
  readonly pair: string | null
}

/** The services do the matching, on their own thread. */
function listPairable(host: Host, request: { desk: string }): Market[] {
  const { desk } = host.find(request.desk)
  return desk.markets.filter(({ closesAt }) => closesAt > desk.now)
}

/** Null for one whose market has left the desk. */
function priceCandidates(host: Host, request: { desk: string; candidates: Candidate[] }): (PricedCandidate | null)[] {
  const { desk } = host.find(request.desk)
  return request.candidates.map(({ markets, inverted }) => {
    const [a, b] = markets.map((id) => desk.data.find(id))
    if (!a || !b) return null
    return {
      markets: [a.market, b.market],
      spread: viewSpread({ markets: [a, b], inverted }, desk),
      pair: desk.pairs.book.covering(...markets)?.verification.id ?? null,
    }
  })
}

export const PAIR_CANDIDATE_CALLS = { listPairable, priceCandidates }
