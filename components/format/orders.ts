import { capitalised } from '@/lib/core/words'
import type { DecisionView, FillView, OrderView } from '@/lib/views/records'
import { cents, decimal, times } from './numbers'

/** `Buy 10 Up at 42¢`. */
export function describeOrder({
  side,
  shares,
  outcome,
  price,
}: Pick<OrderView, 'side' | 'shares' | 'outcome' | 'price'>): string {
  return `${capitalised(side)} ${decimal(shares)} ${outcome} at ${cents(price)}`
}

export function describeDecision(decision: DecisionView): string {
  return `${describeOrder(decision)}${decision.leverage ? `, ${times(decision.leverage)} leverage` : ''}`
}

export function describeFill(fill: FillView): string {
  return `${describeOrder(fill)}${fill.status === 'confirmed' ? '' : ` (${fill.status})`}`
}

const LIFETIMES: Record<OrderView['timeInForce'], string> = {
  GTC: 'Until cancelled',
  GTD: 'Until it expires',
  FAK: 'What fills at once',
  FOK: 'All at once, or nothing',
}

export function describeTerms({ timeInForce, postOnly }: Pick<OrderView, 'timeInForce' | 'postOnly'>): string {
  return `${LIFETIMES[timeInForce]}${postOnly ? ', post-only' : ''}`
}

/** Where an order stands, as a sentence or two. */
export function describeProgress({ status, shares, filled, cancelRequested, waiting, endReason }: OrderView): string {
  const part = Number(filled) > 0 ? ` ${decimal(filled)} filled.` : ''
  if (status === 'filled')
    return `Filled ${decimal(filled)}${Number(filled) > Number(shares) ? ', at a better price' : ''}.`
  if (status !== 'open' && status !== 'pending' && status !== 'unknown')
    return `${capitalised(status)}.${part} ${endReason?.text ?? ''}`
  return `${waiting?.text ?? (cancelRequested ? 'Cancelling.' : status === 'open' ? 'Resting.' : 'On its way.')}${part}`
}
