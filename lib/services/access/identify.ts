import { type Credential, LOCAL_OPERATOR, type Principal, type Scope } from '@/lib/core/access'
import type { MeView } from '@/lib/views/access'
import { networkOf } from './addresses'
import { Denied } from './denied'
import { faultOf, findKey, learnKey, noteUse, statusOf } from './keys'
import { checkPassword, failedGuess } from './limits'
import { findSession, learnSession } from './sessions'
import { accessState } from './state'
import { principalOfWallet } from './wallets'

/** What a request shows of who sent it. */
export interface Presented {
  /** The caller's IP address, as the front door found it. */
  readonly address: string
  readonly key?: string
  readonly password?: string
  readonly session?: string
}

export interface Identity {
  readonly who: Principal
  readonly credential: Credential
  /** Null unless it is an API key. */
  readonly scopes: readonly Scope[] | null
  /** Whose rate limit its requests count against. */
  readonly allowance: string
  /** False once it has expired, been revoked or changed its role. */
  holds(): boolean
}

/** Who a request says that it is, true or not. For the audit log. */
export interface Claim {
  readonly credential: Credential
  readonly actor: string | null
}

const OPERATOR = { who: LOCAL_OPERATOR, scopes: null, holds: () => true }

const actorOf = (key: { name: string }): string => `key:${key.name}`

async function identifyKey(given: string, address: string): Promise<Identity> {
  const key = findKey(given) ?? (await learnKey(given))
  if (!key) throw await failedGuess('key', address, new Denied(401, 'UNKNOWN_KEY', 'This API key is not known.'))
  const fault = faultOf(key, address)
  if (fault) throw fault
  noteUse(key)
  const role = key.scopes.every((scope) => scope === 'read') ? 'viewer' : 'operator'
  return {
    who: { role, name: actorOf(key), wallet: null },
    credential: 'key',
    scopes: key.scopes,
    allowance: `key ${key.id}`,
    holds: () => statusOf(key) === 'active',
  }
}

function identifySession(token: string): Identity | null {
  const session = findSession(token)
  const who = session && (session.wallet ? principalOfWallet(session.wallet) : LOCAL_OPERATOR)
  if (!who) return null
  return {
    who,
    credential: who.wallet ? 'wallet' : 'password',
    scopes: null,
    allowance: `session ${who.wallet ?? session.hash}`,
    holds: () => identifySession(token)?.who.role === who.role,
  }
}

/**
 * Null for a stranger, or for a session that has ended. A wrong key or password throws. A session or a key cannot be
 * guessed, so one that is good passes even from a locked address.
 */
export async function identify({ address, key, password, session }: Presented): Promise<Identity | null> {
  if (accessState().password === undefined) return { ...OPERATOR, credential: 'none', allowance: 'local' }
  if (key !== undefined) return identifyKey(key, address)
  if (session !== undefined) await learnSession(session)
  // Before Basic, so that a lock on the password never shuts out a caller who sends both.
  const signedIn = session === undefined ? null : identifySession(session)
  if (signedIn || password === undefined) return signedIn
  await checkPassword(password, address)
  return { ...OPERATOR, credential: 'password', allowance: `basic ${networkOf(address)}` }
}

export function claimOf({ key, password }: Presented): Claim {
  if (key === undefined) return { credential: password === undefined ? 'none' : 'password', actor: null }
  const known = findKey(key)
  return { credential: 'key', actor: known ? actorOf(known) : null }
}

/** Whose rate limit a request counts against. */
export function allowanceOf(identity: Identity | null, { address }: Presented): string {
  return identity?.allowance ?? `stranger ${networkOf(address)}`
}

export function hasScope({ scopes }: Identity, scope: Scope): boolean {
  return scopes === null || scopes.includes(scope) || scopes.includes('operate')
}

export function viewMe(who: Principal): MeView {
  return { ...who, passwordSet: accessState().password !== undefined }
}
