import type { Access, Principal, Scope } from '@/lib/core/access'
import { Denied } from '@/lib/services/access/denied'
import { hasScope, type Identity } from '@/lib/services/access/identify'
import { type Only, sightOf } from '@/lib/services/access/sight'

export interface Guarded {
  readonly method: string
  readonly path: string
  /** Default: `browse` for a GET of market data, `read` for any other GET, and otherwise `operate`. */
  readonly access?: Access
  /** What an API key needs. Default: `read` for a GET that a viewer may make, and otherwise `operate`. */
  readonly scope?: Scope | 'no key'
}

const MARKET_DATA = /^\/(markets|browse|events|quote|catalog|watchlist)(\/|$)/
/** These belong to no desk, so a desk of their own does not open them to a trader. */
const TOWER_WIDE = /^\/(lab|tapes|model|macro|metrics|storage|tracking|treasury|uniswap)(\/|$)/

export function accessOf({ method, path, access }: Guarded): Access {
  if (access) return access
  if (method !== 'GET') return 'operate'
  return MARKET_DATA.test(path) ? 'browse' : 'read'
}

export function scopeOf(route: Guarded): Scope | 'no key' {
  const reads = route.method === 'GET' && ['public', 'browse', 'read'].includes(accessOf(route))
  return route.scope ?? (reads ? 'read' : 'operate')
}

export function notSignedIn(): Denied {
  const message = 'Sign in first. A script sends an X-API-Key header, or the password by HTTP Basic.'
  return new Denied(401, 'NOT_SIGNED_IN', message)
}

export function forbidden({ role }: Principal): Denied {
  const limit = role === 'viewer' ? 'A viewer only reads.' : 'A trader sees and touches only what is theirs.'
  return new Denied(403, 'FORBIDDEN', `${limit} This needs an operator.`)
}

function requireScope(identity: Identity, scope: Scope | 'no key'): void {
  if (identity.scopes === null) return
  // A key that could make keys would outlive its own expiry and allowlist.
  if (scope === 'no key') throw new Denied(403, 'FORBIDDEN', 'No API key may do this. Use the password or a wallet.')
  if (!hasScope(identity, scope)) throw new Denied(403, 'FORBIDDEN', `This API key lacks the scope "${scope}".`)
}

/** Every request to a route passes here before its input is read. Gives how much of the desk the caller sees. */
export async function admit(route: Guarded, identity: Identity | null, desk: string): Promise<Only> {
  const access = accessOf(route)
  if (access === 'public') return undefined
  if (!identity) throw notSignedIn()
  requireScope(identity, scopeOf(route))
  const { who } = identity
  if (access === 'operate' && who.role !== 'operator') throw forbidden(who)
  if (access === 'trade' && who.role === 'viewer') throw forbidden(who)
  if (who.role === 'trader' && TOWER_WIDE.test(route.path)) throw forbidden(who)
  const only = await sightOf(who, desk)
  if (access === 'read' && only !== undefined) throw forbidden(who)
  return only
}
