import { z } from 'zod'
import type { Market, Outcome } from '@/lib/core/market'
import type { ChoreWorker } from '@/lib/venues/evm/chores'
import { contractOf } from '@/lib/venues/limitless/contract'
import { type ChoreStep, type Fence, type TradingAdapter, VenueError } from '@/lib/venues/trading'
import type { Session } from './session'

interface Ticket {
  readonly outcome: Outcome
  readonly askedAt: number
}

/** Limitless redeems for a wallet whose key it holds. Asking twice is safe, since the second finds nothing to redeem. */
export function serverWalletChores(
  session: Session,
  worker: ChoreWorker,
  patienceMs: number,
): Pick<TradingAdapter, 'prepareChore' | 'pushChore'> {
  const isClaimed = async (market: Market, outcome: Outcome): Promise<boolean> =>
    (await worker.sharesOf(market))[market.outcomes[outcome].assetId] === 0

  async function pushChore(market: Market, stored: unknown, first: boolean, maySend: Fence): Promise<ChoreStep> {
    const { outcome, askedAt } = stored as Ticket
    if (await isClaimed(market, outcome)) return { state: 'done' }
    if ((!first && Date.now() - askedAt < patienceMs) || !maySend()) return { state: 'waiting' }
    const reply = await session.send('/portfolio/redeem', {
      conditionId: contractOf(market).condition,
      onBehalfOf: session.onBehalfOf,
    })
    session.api.read(reply, z.object({}))
    return { state: 'sending', ticket: { outcome, askedAt: Date.now() } satisfies Ticket }
  }

  return {
    async prepareChore(market, chore) {
      if (chore.kind === 'merge')
        throw new VenueError(
          'EXEC_CLAIM_STUCK',
          'A wallet that Limitless holds keeps its pairs until the market resolves.',
        )
      const { outcome } = chore
      if (!(await worker.isRedeemable(market, outcome))) return { state: 'waiting' }
      return (await isClaimed(market, outcome))
        ? { state: 'done' }
        : { state: 'sending', ticket: { outcome, askedAt: 0 } satisfies Ticket }
    },
    pushChore,
  }
}
