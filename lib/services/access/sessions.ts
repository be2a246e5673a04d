import type { Session } from '@/db/access-schema'
import type { Address } from '@/lib/core/access'
import { within } from '@/lib/engine/host/within'
import { save } from './outbox'
import { hashOf, keyedHashOf, newToken } from './secrets'
import { fetchSession } from './share'
import { type AccessState, accessState } from './state'

export const SESSION_SECONDS = 14 * 24 * 60 * 60
const MOST_OF_ONE_HOLDER = 200
const MOST_OF_GUESTS = 5000
const GUESTS = 'guests'
const STORING_PATIENCE_MS = 1000

/** A password session is found only under the password that began it. Without the token, the hash says nothing of it. */
function passwordHashOf({ password = '' }: AccessState, token: string): string {
  return keyedHashOf(token, password)
}

/** Wallets that are not listed cost nothing to make, so they share one allowance. */
function holderOf({ wallets }: AccessState, { wallet }: Pick<Session, 'wallet'>): string {
  if (wallet === null) return 'password'
  return wallets.has(wallet) ? wallet : GUESTS
}

export function endSessions(ended: readonly Session[]): void {
  const state = accessState()
  for (const { hash } of ended) {
    state.sessions.delete(hash)
    state.outbox.sessions.set(hash, null)
  }
  void save(state)
}

/** Gives the token, which is kept nowhere. The holder's oldest session makes way once they have too many. */
export function beginSession(wallet: Address | null): string {
  const state = accessState()
  const token = newToken()
  const hash = wallet ? hashOf(token) : passwordHashOf(state, token)
  const session = { hash, wallet, expiresAt: Date.now() + SESSION_SECONDS * 1000 }
  state.sessions.set(hash, session)
  state.outbox.sessions.set(hash, session)
  const holder = holderOf(state, session)
  const held = [...state.sessions.values()].filter((other) => holderOf(state, other) === holder)
  endSessions(held.slice(0, -(holder === GUESTS ? MOST_OF_GUESTS : MOST_OF_ONE_HOLDER)))
  return token
}

export function findSession(token: string): Session | undefined {
  const state = accessState()
  const session = state.sessions.get(hashOf(token)) ?? state.sessions.get(passwordHashOf(state, token))
  return session && session.expiresAt > Date.now() ? session : undefined
}

/** Also finds one that another process has begun a moment ago. */
export async function learnSession(token: string): Promise<void> {
  const state = accessState()
  const hashes = [hashOf(token), passwordHashOf(state, token)]
  if (!hashes.some((hash) => state.sessions.has(hash))) await fetchSession(state, hashes)
}

/** The caller's next request may reach another process. With the database away, it does not wait for long. */
export function sessionsStored(): Promise<void> {
  return within(STORING_PATIENCE_MS, save(accessState()), undefined)
}

export function endSession(token: string): void {
  const session = findSession(token)
  if (session) endSessions([session])
}
