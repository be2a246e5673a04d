import { z } from 'zod'
import type { Address } from '@/lib/core/access'
import type { Market } from '@/lib/core/market'
import { VenueError } from '@/lib/venues/trading'
import { wireHex } from '@/lib/venues/wire'

export const USDC: Address = '0x833589fcd6edb6e08f4c7c32d4f71b54bda02913'

/** Where a market trades and settles on Base. */
export interface Contract {
  /** Its orders are signed for this one. */
  readonly exchange: Address
  readonly condition: `0x${string}`
  /** Merges and redeems the shares of a market in a group of which only one can win. */
  readonly adapter: Address | null
  /** Collects the fee in USDC, on newer markets. Without one, a buyer pays in shares. */
  readonly feeModule: Address | null
  readonly charges: boolean
}

export const wireAddress: z.ZodType<Address> = wireHex(20)
export const wireCondition: z.ZodType<Contract['condition']> = wireHex(32)

const optionalAddress = wireAddress.or(z.literal('-').transform(() => null))
const fields = z.tuple([wireAddress, wireCondition, optionalAddress, optionalAddress, z.enum(['fee', 'free'])])

/** As a market's `contract`. */
export function writeContract({ exchange, condition, adapter, feeModule, charges }: Contract): string {
  return [exchange, condition, adapter ?? '-', feeModule ?? '-', charges ? 'fee' : 'free'].join(' ')
}

export function contractOf({ contract }: Pick<Market, 'contract'>): Contract {
  const { data } = fields.safeParse(contract?.split(' '))
  if (!data) throw new VenueError('EXEC_NOT_READY', 'Limitless has not said which of its exchanges trades this market.')
  const [exchange, condition, adapter, feeModule, fee] = data
  return { exchange, condition, adapter, feeModule, charges: fee === 'fee' }
}
