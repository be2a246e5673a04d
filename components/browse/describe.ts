import { cents } from '@/components/format/numbers'
import { countdown } from '@/components/format/time'
import { DAY_MS } from '@/lib/core/time'
import type { ListedMarket } from '@/lib/views/browse'

const COMPACT = new Intl.NumberFormat('en-US', {
  style: 'currency',
  currency: 'USD',
  notation: 'compact',
  minimumFractionDigits: 0,
  maximumFractionDigits: 1,
})
const DATE = new Intl.DateTimeFormat('en-US', { month: 'short', day: 'numeric', year: 'numeric' })

/** `$1.2M`. */
export function roughDollars(amount: number): string {
  return COMPACT.format(amount < 1000 ? Math.round(amount) : amount)
}

function fullDate(t: number): string {
  return DATE.format(t)
}

export function priceText(price: number | null): string {
  return price === null ? '–' : cents(price, price < 0.01 || price > 0.99 ? 2 : 1)
}

/** A market may trade on past the day when its answer was due. */
export function describeEnd(endsAt: number | null, now: number): string | null {
  if (endsAt === null) return null
  if (endsAt <= now) return `Was due ${fullDate(endsAt)}`
  return endsAt - now < DAY_MS ? `Ends in ${countdown(endsAt - now)}` : `Ends ${fullDate(endsAt)}`
}

export function describeStatus({ status, winner }: Pick<ListedMarket, 'status' | 'winner'>): string {
  if (status === 'resolved') return winner === null ? 'Voided' : `${winner} won`
  return { open: 'Open', upcoming: 'Not open yet', closed: 'Awaiting result', unknown: 'No prices' }[status]
}
