import type { Mode } from '@/lib/core/config'
import type { Decision, Intent, Vote } from '@/lib/core/intent'
import { joined } from '@/lib/core/joined'
import { SHARE_STEP } from '@/lib/core/market'
import { floorTo, mulDiv } from '@/lib/core/money'
import type { Order } from '@/lib/core/order'
import { reasonText } from '@/lib/core/reasons'
import { inTime } from '@/lib/core/words'
import type { CommandResult } from '@/lib/engine/commands'
import type { Floor } from '@/lib/engine/floor'
import { place, type Requester } from '@/lib/engine/trading/place'
import type { Advice } from '@/lib/strategies/contract'
import { Backoff } from './backoff'
import type { Status } from './seat'

/** How long a proposal stands, and how long a shadowed or dismissed entry is not repeated. */
const PROPOSAL_MS = 30_000

/** Intents that go out at once, and those that follow them in sequence. */
interface Batch {
  readonly legs: readonly Intent[]
  readonly later: readonly Intent[]
  readonly vote?: Vote
}

export interface Proposal extends Batch {
  /** Its first decision. */
  readonly id: number
  readonly createdAt: number
  readonly expiresAt: number
}

/** Runs a strategy that does not trade market by market. */
export interface Driver {
  /** Null where the strategy's own state says it all. */
  readonly status: Status | null
  /** Takes the place of sending a batch that is due or approved. */
  carry(legs: readonly Intent[], requester: Requester): CommandResult
  isExit(order: Readonly<Order>): boolean
}

interface Owner {
  readonly mode: Mode
  readonly requester: Requester
  quarantine(cause: string): void
}

function batchesOf(intents: readonly Intent[], group: Advice['group']): Batch[] {
  if (group === 'legs') return [{ legs: intents, later: [] }]
  if (group === 'sequence') return [{ legs: intents.slice(0, 1), later: intents.slice(1) }]
  return intents.map((intent) => ({ legs: [intent], later: [] }))
}

function refusalOf(decisions: readonly Decision[]): Status | null {
  const cause = decisions.find(({ refusal }) => refusal !== null && refusal !== 'RISK_LEG_REFUSED')
  const reason = cause?.refusal
  return reason ? { reason, detail: () => `${reasonText(reason)} ${cause.votes.at(-1)?.detail}` } : null
}

/** Carries one strategy's intents to the guards, as its mode says. Exits wait for a person only where a wallet must sign. */
export class Dispatcher {
  proposals: readonly Proposal[] = []
  driver: Driver | null = null
  readonly backoff = new Backoff()
  /** For each open order that this sent: its intent, and what follows it. */
  private readonly sent = new Map<number, { readonly intent: Intent; readonly later: readonly Intent[] }>()
  private due: Batch[] = []

  constructor(
    private readonly floor: Floor,
    private readonly owner: Owner,
  ) {}

  isExit(order: Readonly<Order>): boolean {
    if (this.driver) return this.driver.isExit(order)
    return order.side === 'sell' || this.sent.get(order.id)?.intent.purpose === 'exit'
  }

  /** Says what kept an intent from becoming an order, if anything did. */
  dispatch(intents: readonly Intent[], group?: Advice['group'], vote?: Vote): Status | null {
    let status = null
    for (const batch of batchesOf(intents, group)) {
      const waiting = batch.legs.map((leg) => this.backoff.blocking(leg, this.floor.now)).find(Boolean)
      status = waiting ?? this.offer(vote ? { ...batch, vote } : batch) ?? status
    }
    return status
  }

  orderEnded(order: Readonly<Order>): void {
    const sent = this.sent.get(order.id)
    if (!sent) return
    this.sent.delete(order.id)
    const { intent, later } = sent
    const failed = order.status === 'rejected' || order.endReason === 'EXEC_MISSED'
    if (failed && order.endReason) this.backoff.failed(intent, this.floor.now, { reason: order.endReason })
    if (order.filled === 0 || later.length === 0) return
    const scaled = later.map((next) => ({
      ...next,
      shares: floorTo(mulDiv(next.shares, order.filled, intent.shares, 'down'), SHARE_STEP),
    }))
    this.due.push(...batchesOf(scaled, 'sequence'))
  }

  /** Sends the next steps of sequences, and lets old proposals lapse. */
  tend(): void {
    const { now, data } = this.floor
    const listed = ({ legs }: Batch) => legs.every((leg) => data.find(leg.market))
    if (this.due.length > 0)
      for (const batch of this.due.splice(0).filter(listed))
        if (this.needsWallet(batch)) this.offer(batch)
        else this.send(batch, this.owner.requester)
    if (this.proposals.length > 0)
      this.proposals = this.proposals.filter((proposal) => now < proposal.expiresAt && listed(proposal))
  }

  /** The guards vote again, on the market as it is now. */
  approve(proposal: Proposal, actor: string, signed?: readonly Intent[]): CommandResult {
    this.proposals = this.proposals.filter((other) => other !== proposal)
    this.pause(proposal, 0, { reason: 'STRAT_ORDER_WORKING' })
    return this.send(
      { ...proposal, legs: signed ?? proposal.legs },
      { ...this.owner.requester, actor, signed: !!signed },
    )
  }

  /** Learns what the guards would let through now, before a wallet is asked to sign. */
  putToVote({ legs, vote }: Proposal, actor: string): CommandResult {
    return place(this.floor, { ...this.owner.requester, actor, vote }, legs, 'proposed')
  }

  dismiss(proposal: Proposal): void {
    this.proposals = this.proposals.filter((other) => other !== proposal)
    this.pause(proposal, PROPOSAL_MS, { reason: 'STRAT_DISMISSED' })
  }

  /** Takes back proposals that no longer hold. Others may follow at once. */
  withdraw(matches: (proposal: Proposal) => boolean): void {
    for (const proposal of this.proposals.filter(matches)) this.pause(proposal, 0, { reason: 'STRAT_CANCEL' })
    this.proposals = this.proposals.filter((proposal) => !matches(proposal))
  }

  /** Forgets every entry that was waiting, for a person or for another order. */
  dropEntries(): void {
    const exits = (intents: readonly Intent[]) => intents.filter((intent) => intent.purpose === 'exit')
    for (const [id, { intent, later }] of this.sent) this.sent.set(id, { intent, later: exits(later) })
    this.due = this.due.filter(({ legs }) => exits(legs).length > 0)
    this.proposals = this.proposals.filter(({ legs }) => exits(legs).length === legs.length)
    if (this.proposals.length === 0) this.backoff.clear()
  }

  private needsWallet({ legs }: Batch): boolean {
    return legs.some(({ market }) => this.floor.real?.holding(market)?.account.signing === 'wallet')
  }

  private offer(batch: Batch): Status | null {
    const { floor, owner } = this
    const isDue = owner.mode === 'auto' || batch.legs.every((leg) => leg.purpose === 'exit')
    if (isDue && !this.needsWallet(batch)) return refusalOf(this.send(batch, owner.requester).decisions)
    const isShadow = !isDue && owner.mode === 'shadow'
    const requester = { ...owner.requester, vote: batch.vote }
    const { decisions } = place(floor, requester, batch.legs, isShadow ? 'shadow' : 'proposed')
    const refusal = this.noteRefusal(decisions)
    const [first] = decisions
    if (refusal || !first) return refusal
    const status: Status = { reason: isShadow ? 'STRAT_SHADOW' : 'STRAT_AWAITING_APPROVAL' }
    const ends = batch.legs.map((leg) => leg.expiresAt ?? floor.data.find(leg.market)?.market.closesAt ?? floor.now)
    const expiresAt = Math.min(floor.now + PROPOSAL_MS, ...ends)
    if (!isShadow) this.proposals = [...this.proposals, { ...batch, id: first.id, createdAt: floor.now, expiresAt }]
    this.pause(batch, PROPOSAL_MS, status)
    return status
  }

  private send({ legs, later, vote }: Batch, sender: Requester): CommandResult {
    const requester = joined(sender, { vote })
    const result = this.driver?.carry(legs, requester) ?? place(this.floor, requester, legs)
    for (const [index, order] of result.orders.entries())
      this.sent.set(order.id, { intent: legs[index] as Intent, later })
    this.noteRefusal(result.decisions)
    return result
  }

  private noteRefusal(decisions: readonly Decision[]): Status | null {
    const refusal = refusalOf(decisions)
    if (!refusal) return null
    if (refusal.reason === 'RISK_COOLDOWN') return this.sitOutCooldown(decisions)
    for (const { intent, votes } of decisions) {
      this.backoff.failed(intent, this.floor.now, refusal)
      const last = votes.at(-1)
      if (last?.verdict === 'quarantine')
        this.owner.quarantine(`it asked for an order that makes no sense. ${last.detail}`)
    }
    return refusal
  }

  /** Its end is known, so there is no need to keep asking. */
  private sitOutCooldown(decisions: readonly Decision[]): Status {
    const { floor } = this
    const endsAt = floor.risk.cooldownEndsAt(this.owner.requester.strategy, floor.limits)
    const detail = () => `Pausing after its last trade, for another ${inTime(endsAt - floor.now)}.`
    const status: Status = { reason: 'RISK_COOLDOWN', detail }
    for (const { intent } of decisions) this.backoff.pause(intent, floor.now, endsAt - floor.now, status)
    return status
  }

  private pause({ legs }: Batch, ms: number, status: Status): void {
    for (const leg of legs) this.backoff.pause(leg, this.floor.now, ms, status)
  }
}
