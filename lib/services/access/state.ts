import { RateLimiterMemory } from 'rate-limiter-flexible'
import type { ApiKey, AuditEntry, ListedWallet, Session } from '@/db/access-schema'
import { type Address, type AuditKind, passwordIsSet } from '@/lib/core/access'
import { TowerError } from '@/lib/core/errors'
import { shared } from '@/lib/services/shared'
import { newToken } from './secrets'

export interface AccessSettings {
  readonly password: string | undefined
  /** Requests a minute, for each caller. */
  readonly rateLimit: number
}

/** What is waiting to be stored. */
interface Outbox {
  readonly audit: Record<AuditKind, AuditEntry[]>
  /** Rows stored since each kind was last pruned. */
  readonly unpruned: Record<AuditKind, number>
  /** Null for a session that has ended. */
  readonly sessions: Map<string, Session | null>
  readonly usedKeys: Set<ApiKey>
  /** Those that were spent while the database was away, each with its end. */
  readonly nonces: Map<string, number>
  saving?: Promise<void>
  retry?: NodeJS.Timeout
}

/** All that a check needs is held in memory, so that Halt works while the database is away. */
export interface AccessState extends AccessSettings {
  anyWalletMayTrade: boolean
  readonly wallets: Map<Address, ListedWallet>
  /** By hash. */
  readonly keys: Map<string, ApiKey>
  /** By hash, oldest first. */
  readonly sessions: Map<string, Session>
  /** Rises with each change of a wallet or of the policy, so that an older reading cannot undo one. */
  walletEdits: number
  /** The same in all processes, once `openAccess` has read it. */
  readonly nonceKey: string
  /** Each with the time at which it would have expired, oldest first. */
  readonly spentNonces: Map<string, number>
  readonly requests: RateLimiterMemory
  readonly guesses: RateLimiterMemory
  readonly outbox: Outbox
  stopReloading?(): void
}

const MOST_GUESSES = 10
const GUESS_WINDOW_SECONDS = 15 * 60
export const DEFAULT_RATE_LIMIT = 6000

// The front door and the routes each bundle their own copy of this folder. So the state is shared as plain data, and
// each copy throws errors of its own classes.
const slot = shared<{ state?: AccessState }>('access', () => ({}))

export function emptyState(settings: AccessSettings): AccessState {
  return {
    ...settings,
    anyWalletMayTrade: false,
    wallets: new Map(),
    keys: new Map(),
    sessions: new Map(),
    walletEdits: 0,
    nonceKey: newToken(),
    spentNonces: new Map(),
    requests: new RateLimiterMemory({ points: settings.rateLimit, duration: 60 }),
    guesses: new RateLimiterMemory({ points: MOST_GUESSES, duration: GUESS_WINDOW_SECONDS }),
    outbox: {
      audit: { operator: [], trader: [], denied: [] },
      unpruned: { operator: 0, trader: 0, denied: 0 },
      sessions: new Map(),
      usedKeys: new Set(),
      nonces: new Map(),
    },
  }
}

export function setAccessState(state: AccessState | undefined): void {
  slot.state = state
}

export function accessState(): AccessState {
  if (!slot.state && passwordIsSet(process.env)) {
    throw new TowerError('unavailable', 'ACCESS_UNAVAILABLE', 'Sign-in is not ready. Start the tower with `npm start`.')
  }
  slot.state ??= emptyState({ password: undefined, rateLimit: DEFAULT_RATE_LIMIT })
  return slot.state
}
