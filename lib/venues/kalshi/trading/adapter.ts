import type { ApiKey } from '@/lib/venues/kalshi/auth'
import type { KalshiClient } from '@/lib/venues/kalshi/client'
import { holdSocket } from '@/lib/venues/kalshi/socket'
import type { Problem, TradingAdapter } from '@/lib/venues/trading'
import type { Funds } from './funds'
import { isPaid, readStatement } from './holdings'
import { OrderFinder } from './order-finder'
import { OrderPoster } from './order-poster'
import { draftOrder, type Placement } from './order-terms'
import type { RateLimits } from './rate-limits'
import { orderNews } from './records'
import { RestingOrders } from './resting-orders'
import { readExchange, readKeyRights } from './standing'
import { UserStream } from './user-stream'

/** The checklist and the desk share these, since they draw on the same rate limits. */
export interface AccountParts {
  readonly client: KalshiClient
  readonly key: ApiKey
  readonly limits: RateLimits
  readonly funds: Funds
}

async function restrictionOf({ client, limits }: AccountParts): Promise<Problem | null> {
  const [rights, { isTrading }] = await Promise.all([readKeyRights(client), readExchange(client), limits.refresh()])
  if (rights && !rights.trades)
    return { code: 'SEC_CREDENTIALS', detail: 'Kalshi’s key may not trade. Run `oddstower doctor`.' }
  return isTrading ? null : { code: 'EXEC_TRADING_PAUSED', detail: 'Kalshi has paused trading.' }
}

export async function createAdapter(parts: AccountParts): Promise<TradingAdapter> {
  const { client, key, limits, funds } = parts
  await limits.refresh()
  const finder = new OrderFinder(client)
  const poster = new OrderPoster(client, limits, finder, funds)
  const resting = new RestingOrders(client, limits, finder)
  return {
    limits: limits.forGateway,
    holdings: 'net',
    draft: draftOrder,
    post: (orders, maySend) =>
      poster.post(
        orders.map(({ wire }) => wire as Placement),
        maySend,
      ),
    cancel: (orders) => resting.cancel(orders),
    shrink: (order, shares) => resting.shrink(order, shares),
    openOrders: async (sent) => (sent.length > 0 ? (await finder.resting()).map(orderNews) : []),
    findOrder: (order) => finder.find(order),
    tradesSince: (t, sent) => finder.tradesSince(t, sent),
    listen(listener, signal) {
      const access = { url: client.settings.streamUrl, key, timing: client.timing }
      void holdSocket(access, new UserStream(finder, listener), signal)
      void resting.keepLeases(() => listener.sent(), signal)
    },
    restriction: () => restrictionOf(parts),
    regionUrl: null,
    statement: (markets) => readStatement(client, funds, markets),
    // Kalshi checks each order against the account itself, not against a cache.
    refreshBalance: async () => undefined,
    doesChores: true,
    // A pair was turned into cash when its second half filled. Nothing is ever sent, so there is nothing to push.
    prepareChore: async (market, { kind }) => ({
      state: kind === 'merge' || (await isPaid(client, market)) ? 'done' : 'waiting',
    }),
    pushChore: async () => ({ state: 'failed', detail: 'Kalshi takes no transactions.' }),
  }
}
