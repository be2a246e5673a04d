import { lookOf } from '@/components/config/use-catalog'
import { signed } from '@/components/format/numbers'
import { clockTime, day } from '@/components/format/time'
import { venueName } from '@/lib/core/venues'
import type { ConfidenceView, LabSettingsView } from '@/lib/views/lab'
import type { CatalogView } from '@/lib/views/tower'

export const FINDING_WORDS: Readonly<Record<ConfidenceView['finding'], string>> = {
  gain: 'A gain, unlikely to be luck',
  loss: 'A loss, unlikely to be luck',
  unclear: 'Cannot be told from zero',
  'too-few': 'Too little data to tell',
}

/** For the difference between two runs. */
export const CHANGE_WORDS: typeof FINDING_WORDS = {
  gain: 'Better, unlikely to be luck',
  loss: 'Worse, unlikely to be luck',
  unclear: 'No clear difference',
  'too-few': 'Too little data to tell',
}

export function minute(t: number): string {
  return clockTime(t).slice(0, 5)
}

/** `Jul 23, 04:10 to 17:20`. */
export function describePeriod({ from, to }: { from: number; to: number }): string {
  return `${day(from)}, ${minute(from)} to ${day(from) === day(to) ? '' : `${day(to)}, `}${minute(to)}`
}

export function signedPercent(value: number): string {
  return `${signed(value)}%`
}

export function describeStrategies(catalog: CatalogView, { strategies }: LabSettingsView): string {
  const names = Object.keys(strategies).map((id) => lookOf(catalog, id).name)
  return names.length === 0 ? 'No strategy' : names.join(', ')
}

export function describeTapes({ tapes }: LabSettingsView): string {
  return tapes.map(({ title }) => title).join(', ')
}

export function describeFee(feeRate: string | null): string {
  return feeRate ?? 'Each market’s own'
}

export function describeInterest(interest: Readonly<Record<string, number>> = {}): string {
  return (
    Object.entries(interest)
      .map(([venue, percent]) => `${percent}% at ${venueName(venue)}`)
      .join(', ') || 'None'
  )
}
