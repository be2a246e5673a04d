import type { Market } from '@/lib/core/market'
import type { Timing } from '@/lib/venues/accounts'
import type { SigningKey } from '@/lib/venues/eip712'
import { type ChoreWorker, prepareChore, pushChore } from '@/lib/venues/evm/chores'
import type { CallSender } from '@/lib/venues/evm/direct-sender'
import type { Problem, Statement, TradingAdapter } from '@/lib/venues/trading'
import type { Credentials } from './auth'
import { choreCall } from './chore-calls'
import { ClobClient, clockOffset } from './clob-client'
import { exchangeOf } from './contracts'
import { draftOrder } from './draft-order'
import type { Services } from './services'
import { followUserStream } from './user-stream'
import type { PolymarketAccount } from './wallets'

/** For each signer. The proportions are those of the entry tier. */
function limitsAt(perSecond: number): TradingAdapter['limits'] {
  return {
    batch: 15,
    orders: { perSecond, burst: 1.5 * perSecond },
    cancels: { perSecond: 2 * perSecond, burst: 3 * perSecond },
  }
}

export interface AdapterParts {
  readonly account: PolymarketAccount
  readonly credentials: () => Credentials
  readonly key: SigningKey | null
  /** Or why there is none. */
  readonly sender: CallSender | string
  readonly services: Services
  readonly streamUrl: string
  readonly ordersPerSecond: number
  readonly timing: Timing
}

async function statementOf(
  { account: { funder }, services }: AdapterParts,
  markets: readonly Market[],
): Promise<Statement> {
  const [cash, shares, listed] = await Promise.all([
    services.chain.cashOf(funder),
    services.chain.sharesOf(funder, markets),
    services.holdingsOf(funder).catch(() => null),
  ])
  return { cash, shares, elsewhere: listed?.filter(({ assetId }) => !Object.hasOwn(shares, assetId)) ?? null }
}

export async function createAdapter(parts: AdapterParts): Promise<TradingAdapter> {
  const { account, credentials, key, sender, services, timing } = parts
  const clob = new ClobClient(services.clob, account.signer, credentials)
  clob.offsetMs = await clockOffset(services.clob)

  const worker: ChoreWorker = {
    sender,
    sharesOf: (market) => services.chain.sharesOf(account.funder, [market]),
    isRedeemable: (market, outcome) => services.chain.isRedeemable(market, outcome),
    callFor: choreCall,
  }

  async function restriction(): Promise<Problem | null> {
    clob.offsetMs = await clockOffset(services.clob)
    const { blocked, place } = await services.region()
    if (blocked)
      return { code: 'RISK_REGION', detail: `Polymarket places this machine in ${place}. Exits are still sent.` }
    return (await clob.isCloseOnly()) ? { code: 'RISK_CLOSE_ONLY', detail: 'Ask Polymarket’s support why.' } : null
  }

  return {
    limits: limitsAt(parts.ordersPerSecond),
    holdings: 'separate',
    draft: (market, terms) => draftOrder(account, key, market, terms, clob.now),
    post: (orders) => clob.post(orders),
    cancel: (orders) => clob.cancel(orders.map(({ ref }) => ref)),
    openOrders: () => clob.openOrders(),
    findOrder: ({ ref }) => clob.findOrder(ref),
    tradesSince: (t) => clob.tradesSince(t),
    listen: (listener, signal) =>
      void followUserStream({ url: parts.streamUrl, credentials, timing }, listener, signal),
    heartbeat: () => clob.heartbeat(),
    restriction,
    regionUrl: services.regionUrl,
    statement: (markets) => statementOf(parts, markets),
    async refreshBalance(of) {
      const signature_type = String(account.signatureType)
      if (!of) return clob.refreshBalance({ asset_type: 'COLLATERAL', signature_type })
      const asset_type = exchangeOf(of.market).version === '3' ? 'CONDITIONAL-V2' : 'CONDITIONAL'
      return clob.refreshBalance({ asset_type, token_id: of.market.outcomes[of.outcome].assetId, signature_type })
    },
    doesChores: typeof sender !== 'string',
    prepareChore: (market, chore) => prepareChore(worker, market, chore),
    pushChore: (...push) => pushChore(worker, ...push),
  }
}
