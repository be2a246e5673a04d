import { type Market, type Outcome, SHARE_STEP } from '@/lib/core/market'
import type { Shares } from '@/lib/core/money'
import { type ChoreStep, type ChoreTerms, type Fence, VenueError } from '@/lib/venues/trading'
import type { CallSender } from './direct-sender'
import { type Call, NodeRefusal } from './node'

/** What merging and claiming need of one wallet at one venue. */
export interface ChoreWorker {
  /** Or why there is none. */
  readonly sender: CallSender | string
  /** By asset id. */
  sharesOf(market: Market): Promise<Record<string, Shares>>
  isRedeemable(market: Market, outcome: Outcome): Promise<boolean>
  callFor(market: Market, chore: ChoreTerms): Call
}

interface Ticket {
  readonly sent: unknown
  /** The wallet's shares of each asset that the call burns, before it. */
  readonly before: Readonly<Record<string, Shares>>
}

function requireSender({ sender }: ChoreWorker): CallSender {
  if (typeof sender === 'string') throw new VenueError('EXEC_CLAIM_STUCK', sender)
  return sender
}

export async function prepareChore(worker: ChoreWorker, market: Market, chore: ChoreTerms): Promise<ChoreStep> {
  if (chore.kind === 'claim' && !(await worker.isRedeemable(market, chore.outcome))) return { state: 'waiting' }
  const balances = await worker.sharesOf(market)
  const burnt = market.outcomes.filter((_, outcome) => chore.kind === 'merge' || outcome === chore.outcome)
  const before = Object.fromEntries(burnt.map(({ assetId }) => [assetId, balances[assetId] as Shares]))
  const held = Math.min(...Object.values(before)) as Shares
  // Claimed on the venue's site, by its auto-redeemer, or together with the other outcome.
  if (chore.kind === 'claim' && held === 0) return { state: 'done' }
  // The venue's rounding can leave the wallet a few millionths short.
  const shares = held < chore.shares && chore.shares - held < SHARE_STEP ? held : chore.shares
  try {
    const sent = await requireSender(worker).prepare(worker.callFor(market, { ...chore, shares }))
    return { state: 'sending', ticket: { sent, before } satisfies Ticket }
  } catch (error) {
    if (!(error instanceof NodeRefusal && error.why === 'revert')) throw error
    throw new VenueError('EXEC_CLAIM_STUCK', 'It would fail on chain. Run `oddstower doctor` to check the approvals.')
  }
}

export async function pushChore(
  worker: ChoreWorker,
  market: Market,
  stored: unknown,
  first: boolean,
  maySend: Fence,
): Promise<ChoreStep> {
  const { sent, before } = stored as Ticket
  const step = await requireSender(worker).push(sent, first, maySend)
  if (step.state === 'sending') return { state: 'sending', ticket: { sent: step.ticket, before } satisfies Ticket }
  if (step.state !== 'unsure') return step
  const after = await worker.sharesOf(market)
  // Resting bids may have bought more than it burnt, and the nonce is seldom anyone else's. So only shares that have not
  // moved at all count against it. Where this is wrong, reconciliation raises the difference.
  if (Object.entries(before).some(([asset, shares]) => after[asset] !== shares)) return { state: 'done' }
  return { state: 'failed', detail: 'Another transaction of the wallet took its place.' }
}
