import { findOrderRequest } from '@/db/queries/order-requests'
import type { OrderAnswer } from '@/db/records'
import { quote, TowerError } from '@/lib/core/errors'
import type { OrderEvent } from '@/lib/core/events'
import type { Decision } from '@/lib/core/intent'
import type { Shares } from '@/lib/core/money'
import { reasonText } from '@/lib/core/reasons'
import type { Command, CommandResult } from '@/lib/engine/commands'
import type { Gateway } from '@/lib/engine/host/gateway/gateway'
import type { Host } from '@/lib/engine/host/host'
import type { HostedDesk } from '@/lib/engine/host/hosted-desk'
import { requirePosition, requireShrinkable } from '@/lib/engine/trading/operator'
import { requireMarket } from '@/lib/engine/trading/place'
import { viewOrder } from '@/lib/views/record-views'
import type { OrderView } from '@/lib/views/records'
import { asTowerError } from './accounts'
import { commit, commitIfPossible, requireStorage } from './storing'

export type ManualOrder = Omit<OrderEvent, 't' | 'type' | 'actor'>

interface Asked {
  readonly desk: string
  readonly actor: string
}

interface OrderCall extends Asked {
  readonly order: ManualOrder
  readonly idempotency?: { readonly key: string; readonly fingerprint: string }
}

export function requireRunning({ idle, record, hindrance }: HostedDesk): void {
  if (!idle) return
  const why = hindrance && !record.archived ? ` ${hindrance}` : ''
  throw new TowerError('conflict', 'DESK_NOT_RUNNING', `Desk ${record.id} takes no orders: ${idle}.${why}`)
}

export function viewOrders({ desk }: HostedDesk, { orders }: CommandResult): OrderView[] {
  return orders.flatMap((order) => {
    const market = desk.data.find(order.market)?.market
    return market ? [viewOrder(order, market)] : []
  })
}

/** The first refusal in its own right, rather than a leg that only fell with it. */
export function refusalOf(decisions: readonly Decision[]): { code: string; message: string } {
  const refused = decisions.filter(({ refusal }) => refusal !== null)
  const cause = refused.find(({ refusal }) => refusal !== 'RISK_LEG_REFUSED') ?? refused[0]
  const code = cause?.refusal ?? 'EXEC_REJECTED'
  return { code, message: [reasonText(code), cause?.votes.at(-1)?.detail].filter(Boolean).join(' ') }
}

export function requirePassed(result: CommandResult): CommandResult {
  if (result.decisions.every(({ refusal }) => refusal === null)) return result
  const { code, message } = refusalOf(result.decisions)
  throw new TowerError('refused', code, message)
}

export function gatewayOf({ gateways, desk, record }: HostedDesk, market: string): Gateway {
  const gateway = gateways.get(requireMarket(desk, market).market.venue)
  if (gateway) return gateway
  throw new TowerError('conflict', 'DESK_NOT_RUNNING', `Desk ${record.id} is not running.`)
}

/** The markets in which an order, a position's sale or a proposal would trade. */
export function marketsOf(
  { desk }: HostedDesk,
  subject: { order: { market: string } } | { position: number } | { proposal: number },
): string[] {
  if ('order' in subject) return [subject.order.market]
  if ('position' in subject) return [requirePosition(desk, subject.position).market]
  const proposal = desk.runners
    .flatMap(({ dispatcher }) => dispatcher.proposals)
    .find(({ id }) => id === subject.proposal)
  return proposal?.legs.map(({ market }) => market) ?? []
}

function requireSigningKey(hosted: HostedDesk, subject: Parameters<typeof marketsOf>[1]): void {
  const { real } = hosted.desk
  if (!real || !marketsOf(hosted, subject).some((market) => real.holding(market)?.account.signing === 'wallet')) return
  throw new TowerError('conflict', 'SEC_NEEDS_SIGNATURE', `${reasonText('SEC_NEEDS_SIGNATURE')} Open a ticket.`)
}

function ask(hosted: HostedDesk, command: Command): OrderAnswer {
  requireRunning(hosted)
  if (command.type === 'order') requireSigningKey(hosted, { order: command })
  else if (command.type === 'close-position') requireSigningKey(hosted, command)
  const result = hosted.command(command)
  const order = viewOrders(hosted, result).at(-1)
  const refused = result.decisions.some(({ refusal }) => refusal !== null)
  return order && !refused ? { order } : { refusal: refusalOf(result.decisions) }
}

function orderOf(answer: OrderAnswer): OrderView {
  if ('order' in answer) return answer.order
  throw new TowerError('refused', answer.refusal.code, answer.refusal.message)
}

export async function placeOrder(host: Host, { desk, actor, order, idempotency }: OrderCall): Promise<OrderView> {
  const hosted = host.find(desk)
  if (idempotency) {
    const { key, fingerprint } = idempotency
    // The lane works in order, so a twin of this request is either found by the query or still in the journal.
    const { journal } = hosted
    const earlier = (await journal.lane.run((db) => findOrderRequest(db, desk, key))) ?? journal.findUnstored(key)
    if (earlier && earlier.fingerprint !== fingerprint) {
      throw new TowerError('refused', 'IDEMPOTENCY_KEY_REUSED', `The key ${quote(key)} was used for another order.`)
    }
    if (earlier) {
      await commit(hosted)
      return orderOf(earlier.answer)
    }
    host.signal.throwIfAborted()
  }
  const urgent = order.side === 'sell' && !idempotency
  if (!urgent) requireStorage(host, hosted)
  const answer = ask(hosted, { type: 'order', ...order, actor })
  hosted.seal({ requests: idempotency && [{ ...idempotency, answer, at: Date.now() }] })
  await (urgent ? commitIfPossible(hosted) : commit(hosted))
  return orderOf(answer)
}

async function lowerRisk(hosted: HostedDesk, command: Command): Promise<OrderView> {
  const answer = ask(hosted, command)
  hosted.seal()
  await commitIfPossible(hosted)
  return orderOf(answer)
}

export function cancelOrder(host: Host, { desk, order }: { desk: string; order: number }): Promise<OrderView> {
  return lowerRisk(host.find(desk), { type: 'cancel-order', order })
}

export async function shrinkOrder(
  host: Host,
  call: { desk: string; order: number; shares: Shares },
): Promise<OrderView> {
  const hosted = host.find(call.desk)
  const { order: id, shares } = call
  if (!hosted.desk.real) return lowerRisk(hosted, { type: 'shrink-order', order: id, shares })
  const order = requireShrinkable(hosted.desk, id, shares)
  const { market } = requireMarket(hosted.desk, order.market)
  await asTowerError(() => gatewayOf(hosted, order.market).shrink(id, shares))
  await commitIfPossible(hosted)
  return viewOrder(order, market)
}

export function closePosition(host: Host, { desk, actor, position }: Asked & { position: number }): Promise<OrderView> {
  return lowerRisk(host.find(desk), { type: 'close-position', position, actor })
}

export async function approveProposal(host: Host, call: Asked & { proposal: number }): Promise<OrderView[]> {
  const hosted = host.find(call.desk)
  requireRunning(hosted)
  requireSigningKey(hosted, call)
  requireStorage(host, hosted)
  const result = hosted.command({ type: 'approve-proposal', proposal: call.proposal, actor: call.actor })
  const orders = viewOrders(hosted, result)
  hosted.seal()
  await commit(hosted)
  if (orders.length > 0) return orders
  const { code, message } = refusalOf(result.decisions)
  throw new TowerError('refused', code, message)
}

export async function dismissProposal(
  host: Host,
  { desk, proposal }: { desk: string; proposal: number },
): Promise<void> {
  const hosted = host.find(desk)
  hosted.command({ type: 'dismiss-proposal', proposal })
  hosted.seal()
  await commitIfPossible(hosted)
}
