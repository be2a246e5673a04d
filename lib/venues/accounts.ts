import type { Address } from '@/lib/core/access'
import type { SignatureType, TypedData, VenueAccount } from '@/lib/core/account'
import type { Check } from '@/lib/core/checklist'
import type { Cash } from '@/lib/core/money'
import type { TradingAdapter } from './trading'

/** What is known of an account before it is looked up. With no signer, it is the one in the server's settings. */
export interface AccountHint {
  readonly signer?: Address
  readonly funder?: Address
  readonly signatureType?: SignatureType
  /** The venue is to hold the key of the signer's account. */
  readonly delegated?: boolean
}

export interface Checklist {
  readonly account: VenueAccount | null
  readonly balance: Cash | null
  readonly checks: readonly Check[]
}

/** What a wallet signs to let the tower use its account: EIP-712 data, or plain text. */
export interface Challenge {
  readonly timestamp: number
  readonly typedData: TypedData | null
  readonly message: string | null
}

export interface Timing {
  readonly timeoutMs: number
  readonly pingMs: number
  readonly firstRetryMs: number
  readonly longestRetryMs: number
  /** After this, a transaction is signed again with higher fees. */
  readonly minedWithinMs: number
}

export const TIMING: Timing = {
  timeoutMs: 5000,
  pingMs: 10_000,
  firstRetryMs: 500,
  longestRetryMs: 15_000,
  minedWithinMs: 60_000,
}

/** The way to one venue's accounts. It alone holds their secrets. A method that cannot do its work throws a `VenueError`. */
export interface AccountProvider {
  /** The server's settings name an account, or try to. */
  readonly isConfigured: boolean
  /** Only reads. What cannot be checked is a failed check, and no error. */
  checklist(hint: AccountHint): Promise<Checklist>
  /** What the server's settings lack for trading the account, and how to mend that. It contacts nobody. */
  lackFor(account: VenueAccount): string | null
  connect(account: VenueAccount): Promise<TradingAdapter>
  /** Absent at a venue that people's wallets cannot trade at. */
  readonly wallets?: {
    challenge(signer: Address): Promise<Challenge>
    /** Checks the signature, and opens the account if the venue has none for this wallet. */
    unlock(signer: Address, proof: { timestamp: number; signature: string; delegated: boolean }): Promise<void>
  }
  /** Grants what the server's account lacks on chain, telling of each step. */
  approve?(tell: (line: string) => void): Promise<void>
  close(): void
}
