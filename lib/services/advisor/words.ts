import type { Cash } from '@/lib/core/money'
import { inDollars, inSignedDollars, shortened } from '@/lib/core/words'

export const signed = (millionths: number): string => inSignedDollars(millionths as Cash)
export const unsigned = (millionths: number): string => inDollars(Math.abs(millionths) as Cash)

/** `made $3.10`, `lost $0.52`. */
export function madeOrLost(millionths: number): string {
  return `${millionths < 0 ? 'lost' : 'made'} ${unsigned(millionths)}`
}

/** A reason's sentence, to stand inside another. */
export function clause(sentence: string): string {
  return `“${sentence.replace(/\.$/, '')}”`
}

/** A model's text on one line, with nothing that could pass for another direction of writing, and cut short. */
export function tidy(text: string, longest: number): string {
  return shortened(text.replace(/[\p{Cc}\p{Bidi_Control}\s]+/gu, ' ').trim(), longest)
}
