import { shortened } from '@/lib/core/words'
import type { StrategyShape } from '@/lib/strategies/contract'
import type { LabSettingsView, SweepPlanView } from '@/lib/views/lab'

export const LONGEST_NAME = 120

export function clipName(name: string): string {
  return shortened(name, LONGEST_NAME)
}

/** `Momentum on Recording of Demo` */
export function defaultName(
  { strategies, tapes }: LabSettingsView,
  plan: SweepPlanView | null,
  known: readonly StrategyShape[],
): string {
  const names = known.filter(({ id }) => Object.hasOwn(strategies, id)).map(({ name }) => name)
  const who = names.length > 2 ? `${names.length} strategies` : names.join(' and ') || 'The tape’s own orders'
  const where = tapes.length === 1 ? tapes[0]?.title : `${tapes.length} tapes`
  return clipName(`${plan ? 'Sweep of ' : ''}${who} on ${where}`)
}
