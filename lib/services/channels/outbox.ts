import { randomUUID } from 'node:crypto'
import type { ChannelRow, Delivery } from '@/db/channels-schema'
import type { Database } from '@/db/connect'
import { insertAlerts } from '@/db/queries/alerts'
import { lockChannel, type StoredChannel, updateChannel } from '@/db/queries/channels'
import { selectMessage, selectWaiting, updateDeliveries } from '@/db/queries/deliveries'
import { backOff, DAY_MS } from '@/lib/core/time'
import { type Channel, type Message, type Outcome, SEND_TIMEOUT_MS } from './channel'
import { outageAlert } from './outage'

const LARGEST_BATCH = 100
const LEASE_MS = 2 * SEND_TIMEOUT_MS
const FIRST_RETRY_MS = 2000
const LONGEST_RETRY_MS = 300_000
/** About eight minutes of them. */
const FAILURES_TOLD_OF = 9

export interface Claim extends Message {
  readonly lease: string
}

/** Until when the service's limit, or the operator's daily one, lets nothing go. */
export function limitedUntil({ limitedUntil, sentTimes, choices: { dailyLimit } }: StoredChannel): number {
  const oldestCounted = dailyLimit === null ? undefined : sentTimes.at(-dailyLimit)
  return Math.max(limitedUntil, oldestCounted === undefined ? 0 : oldestCounted + DAY_MS)
}

function isDue(
  { retryAt, lastErrorAt, choices }: StoredChannel,
  head: Delivery,
  newest: Delivery,
  now: number,
): boolean {
  // The channel may have come back since it was last tried, and an urgent alert is worth finding that out.
  if (head.urgent) return head.attempts === 0 || newest.queuedAt > (lastErrorAt ?? 0) || now >= retryAt
  return now >= retryAt && (head.attempts > 0 || now >= head.queuedAt + choices.batchSeconds * 1000)
}

/** Takes the channel's lease and its next message, if one is due. One sender at a time is what keeps the order. */
export async function claimNext(tx: Database, channel: Channel, now: number): Promise<Claim | null> {
  const stored = await lockChannel(tx, channel.id)
  if (stored.blocked || now < Math.max(stored.leasedUntil, limitedUntil(stored))) return null
  const urgent = await selectWaiting(tx, channel.id, true, LARGEST_BATCH)
  const queue = urgent.length > 0 ? urgent : await selectWaiting(tx, channel.id, false, LARGEST_BATCH)
  const [head] = queue
  if (!head || !isDue(stored, head, queue.at(-1) ?? head, now)) return null

  const tried = queue.findIndex(({ message }) => message !== null)
  const fresh = tried < 0 ? queue : queue.slice(0, tried)
  const [, ...others] = head.message
    ? await selectMessage(tx, channel.id, head.message)
    : fresh.slice(0, channel.fit(fresh))
  const claim: Claim = { id: head.message ?? randomUUID(), deliveries: [head, ...others], lease: randomUUID() }
  await updateDeliveries(tx, claim.deliveries, { message: claim.id, attempts: head.attempts + 1 })
  await updateChannel(tx, channel.id, { lease: claim.lease, leasedUntil: now + LEASE_MS })
  return claim
}

function channelAfter(stored: StoredChannel, outcome: Outcome, now: number): Partial<ChannelRow> {
  const limitedUntil = now + Math.ceil(outcome.waitMs ?? 0)
  if (!('error' in outcome)) {
    const recent = [...stored.sentTimes.filter((at) => at > now - DAY_MS), now]
    const sentTimes = stored.choices.dailyLimit === null ? [] : recent
    return { limitedUntil, failures: 0, retryAt: 0, lastSentAt: now, sentTimes }
  }
  const noted = { limitedUntil, lastError: outcome.error, lastErrorAt: now }
  if (outcome.result !== 'failed') return { ...noted, failures: 0, retryAt: 0, blocked: outcome.result === 'blocked' }
  const pause = backOff(FIRST_RETRY_MS, LONGEST_RETRY_MS, stored.failures)
  return { ...noted, failures: stored.failures + 1, retryAt: now + pause }
}

function deliveriesAfter({ deliveries: [head] }: Claim, outcome: Outcome, now: number): Partial<Delivery> {
  if ('error' in outcome) return { error: outcome.error, state: outcome.result === 'refused' ? 'refused' : 'waiting' }
  return outcome.result === 'part'
    ? { partsSent: head.partsSent + 1, error: null }
    : { state: 'sent', finishedAt: now, error: null }
}

/** A message that keeps failing, though another has got through since it last did, must not hold up the rest. */
function blame(stored: StoredChannel, { deliveries: [head] }: Claim, outcome: Outcome): Outcome {
  const othersArrive = stored.failures === 0 && (stored.lastSentAt ?? 0) >= (stored.lastErrorAt ?? 0)
  const isItsOwnFault = outcome.result === 'failed' && othersArrive && head.attempts >= FAILURES_TOLD_OF
  return isItsOwnFault ? { ...outcome, result: 'refused' } : outcome
}

/** Stores what came of a claim, and gives its lease back. `given` is null when the tower's stop cut the request off. */
export async function settle(tx: Database, claim: Claim, given: Outcome | null, now: number): Promise<void> {
  const stored = await lockChannel(tx, claim.deliveries[0].channel)
  const outcome = given && blame(stored, claim, given)
  const isHeld = stored.lease === claim.lease
  // Once the lease has passed to another sender, only an arrival is still news.
  if (outcome && (isHeld || outcome.result === 'sent')) {
    await updateDeliveries(tx, claim.deliveries, deliveriesAfter(claim, outcome, now))
  }
  if (!isHeld) return
  const change = outcome ? channelAfter(stored, outcome, now) : {}
  await updateChannel(tx, stored.id, { ...change, lease: null, leasedUntil: 0 })
  if (change.blocked || change.failures === FAILURES_TOLD_OF) {
    await insertAlerts(tx, [outageAlert(stored.id, claim.lease, now)])
  }
}
