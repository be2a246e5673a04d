import { z } from 'zod'
import type { Market } from '@/lib/core/market'
import { type ChoreWorker, prepareChore, pushChore } from '@/lib/venues/evm/chores'
import { NoAnswer } from '@/lib/venues/http'
import { USDC } from '@/lib/venues/limitless/contract'
import { rawShares } from '@/lib/venues/limitless/frames'
import type { LimitlessSettings } from '@/lib/venues/limitless/settings'
import {
  type OrderNews,
  type OtherHolding,
  type PostResult,
  type SentOrder,
  type SignedOrder,
  type Statement,
  type TradingAdapter,
  VenueError,
} from '@/lib/venues/trading'
import { choreWorker, sharesOf } from './base'
import { draftOrder, type OrderWire } from './draft-order'
import { type Access, feeRate, type Keyring, STANDARD_FEE_BPS } from './keyring'
import { followOrderEvents } from './order-events'
import { OrderTracker } from './order-tracker'
import { pollOrders } from './polling'
import { endOfTaker, type OrderRecord, orderRecord } from './records'
import { readRefusal } from './refusals'
import { serverWalletChores } from './server-wallet'

const rateMismatch = z.object({ expectedFeeRateBps: feeRate })
const positions = z.object({
  clob: z.array(
    z.object({
      market: z.object({ slug: z.string(), title: z.string() }),
      tokensBalance: z.object({ yes: rawShares, no: rawShares }),
    }),
  ),
})

function placed({ order, orderType, clientOrderId: ref }: OrderWire, record: OrderRecord): OrderNews {
  if (orderType === 'FAK') return endOfTaker(ref, record)
  const { settlement, taken: matched } = record
  const isOver = settlement === 'CANCELED' || matched >= (order.side === 0 ? order.takerAmount : order.makerAmount)
  return {
    kind: 'order',
    ref,
    state: isOver ? 'over' : ['DELAYED', 'FAILED'].includes(settlement) ? 'taken' : 'live',
    matched,
  }
}

/** The chain has the last word. Limitless's own list lags it, so that is only shown. */
async function statementOf(
  { node }: Keyring,
  { account, session }: Access,
  markets: readonly Market[],
): Promise<Statement> {
  const [cash, shares, listed] = await Promise.all([
    node.balanceOf(USDC, account.funder),
    sharesOf(node, account.funder, markets),
    session.read('/portfolio/positions', positions).catch(() => null),
  ])
  const elsewhere = listed?.clob
    .filter(({ market }) => !markets.some(({ id }) => id === market.slug))
    .flatMap(({ market: { slug, title: question }, tokensBalance: { yes, no } }): OtherHolding[] => [
      { assetId: `${slug}:yes`, question, outcome: 'Yes', shares: yes },
      { assetId: `${slug}:no`, question, outcome: 'No', shares: no },
    ])
  return { cash, shares, elsewhere: elsewhere?.filter((holding) => holding.shares > 0) ?? null }
}

function choresOf(
  keyring: Keyring,
  { account, session }: Access,
): Pick<TradingAdapter, 'doesChores' | 'prepareChore' | 'pushChore'> {
  const worker: ChoreWorker = choreWorker(keyring.node, account.funder, keyring.senderOf(account))
  if (account.signing === 'delegated')
    return { doesChores: false, ...serverWalletChores(session, worker, keyring.timing.minedWithinMs) }
  return {
    doesChores: typeof worker.sender !== 'string',
    prepareChore: (market, chore) => prepareChore(worker, market, chore),
    pushChore: (...push) => pushChore(worker, ...push),
  }
}

export function createAdapter(
  keyring: Keyring,
  access: Access,
  settings: Pick<LimitlessSettings, 'urls' | 'ordersPerSecond' | 'cancelAfterMs'>,
): TradingAdapter {
  const { account, session } = access
  const { timing, api } = keyring
  const { ordersPerSecond: perSecond, cancelAfterMs } = settings
  const isSubAccount = session.onBehalfOf !== null
  const tracker = new OrderTracker(session, timing)
  const key = account.signing === 'server' ? keyring.key : null
  let feeRateBps = access.feeRateBps ?? STANDARD_FEE_BPS

  async function post({ ref, wire }: SignedOrder): Promise<PostResult> {
    const body = {
      ...(wire as OrderWire),
      ownerId: Number(account.profile),
      onBehalfOf: session.onBehalfOf ?? undefined,
    }
    try {
      const reply = await session.send('/orders', body, { isUrgent: true })
      if (reply.status >= 300) {
        // A partner can learn a sub-account's rate in no other way.
        feeRateBps = rateMismatch.safeParse(reply.body).data?.expectedFeeRateBps ?? feeRateBps
        return readRefusal(ref, reply, api.secrets)
      }
      const record = api.read(reply, orderRecord)
      tracker.remember(ref, record.id, record.taken)
      return placed(body, record)
    } catch (error) {
      if (!(error instanceof NoAnswer && error.neverSent)) return { kind: 'unknown' }
      return { kind: 'refused', means: 'again', code: error.code, detail: error.detail, retryAfterMs: 0 }
    }
  }

  /** The answer to a cancel does not say how much had matched, and the desk cannot close the order without that. */
  async function cancel(sent: readonly SentOrder[]): Promise<OrderNews[]> {
    const gone = await tracker.cancel(sent)
    const states = await tracker.states(sent).catch((error: unknown) => {
      if (error instanceof VenueError) return []
      throw error
    })
    return [...gone, ...states.filter(({ state }) => state === 'over')]
  }

  async function heartbeat(): Promise<void> {
    api.read(
      await session.send('/heartbeats', { cancelAt: Date.now() + cancelAfterMs }, { isUrgent: true }),
      z.unknown(),
    )
  }

  return {
    limits: {
      batch: 1,
      orders: { perSecond, burst: perSecond },
      cancels: { perSecond: 10 * perSecond, burst: Math.max(50, perSecond) },
    },
    holdings: 'separate',
    draft: (market, terms) => draftOrder({ ...account, key, feeRateBps }, market, terms),
    post: (orders) => Promise.all(orders.map(post)),
    cancel,
    openOrders: (sent) => tracker.states(sent),
    findOrder: async (order) => (await tracker.states([order]))[0] ?? null,
    tradesSince: (_, sent) => tracker.trades(sent),
    listen(listener, signal) {
      const read = (data: unknown) => tracker.readEvent(data, listener.sent())
      if (isSubAccount) void pollOrders(tracker, timing, listener, signal)
      else followOrderEvents({ url: settings.urls.stream, session, timing, read }, listener, signal)
    },
    // The deadline is the token's own profile's, so it cannot cover a sub-account.
    heartbeat: isSubAccount || cancelAfterMs === 0 ? undefined : heartbeat,
    async restriction() {
      const now = await keyring.reach(account)
      feeRateBps = now.feeRateBps ?? feeRateBps
      return now.obstacle
    },
    regionUrl: null,
    statement: (markets) => statementOf(keyring, access, markets),
    // Limitless offers no way to have it look again.
    refreshBalance: async () => undefined,
    ...choresOf(keyring, access),
  }
}
