import { toDecimal } from '@/lib/core/money'

/** An amount as text, or null where there is none. */
export function orNull(amount: number | null | undefined, show = toDecimal): string | null {
  return amount === null || amount === undefined ? null : show(amount)
}
