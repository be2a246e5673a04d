import { z } from 'zod'
import { walletAddress, whole } from '@/app/api/_http/fields'
import { type Route, route } from '@/app/api/_http/route'
import type { Visit } from '@/app/api/_http/visit'
import type { Address } from '@/lib/core/access'
import { TowerError } from '@/lib/core/errors'
import { identify, viewMe } from '@/lib/services/access/identify'
import { checkPassword } from '@/lib/services/access/limits'
import { cookieName } from '@/lib/services/access/presented'
import { beginSession, endSession, SESSION_SECONDS, sessionsStored } from '@/lib/services/access/sessions'
import { accessState } from '@/lib/services/access/state'
import { checkWallet, issueChallenge, walletNamedIn } from '@/lib/services/access/wallet-sign-in'
import { meView } from '@/lib/views/access'

function requirePassword(): void {
  if (accessState().password !== undefined) return
  throw new TowerError('conflict', 'NO_PASSWORD', 'The tower has no sign-in until TOWER_PASSWORD is set.')
}

/** Lax lets a link from another site arrive signed in. The front door refuses all else that crosses sites. */
function cookie({ header, origin }: Visit, token: string, seconds: number): Record<string, string> {
  const secure = origin?.startsWith('https:') ? '; Secure' : ''
  return { 'Set-Cookie': `${cookieName(header)}=${token}; Path=/; Max-Age=${seconds}; HttpOnly; SameSite=Lax${secure}` }
}

async function signIn(visit: Visit, wallet: Address | null): Promise<Response> {
  const { address, session: before } = visit.presented
  if (before) endSession(before)
  const session = beginSession(wallet)
  await sessionsStored()
  visit.identity = await identify({ address, session })
  if (!visit.identity) throw new Error('A new session was not found')
  const { who, credential } = visit.identity
  visit.claim = { credential, actor: who.name }
  return Response.json(viewMe(who), { headers: cookie(visit, session, SESSION_SECONDS) })
}

export const SESSION_ROUTES: readonly Route[] = [
  route({
    method: 'GET',
    path: '/me',
    name: 'getMe',
    summary: 'Who the tower takes the caller to be',
    access: 'browse',
    reply: meView,
    handle: ({ who }) => viewMe(who),
  }),
  route({
    method: 'POST',
    path: '/session',
    name: 'signInWithPassword',
    summary: 'Sign in as the operator. The reply sets the session’s cookie',
    access: 'public',
    body: z.strictObject({
      password: z.string({ error: 'must be text' }),
    }),
    reply: meView,
    async handle({ visit, body }) {
      visit.claim = { credential: 'password', actor: null }
      requirePassword()
      await checkPassword(body.password, visit.presented.address)
      return signIn(visit, null)
    },
  }),
  route({
    method: 'POST',
    path: '/session/challenge',
    name: 'issueChallenge',
    summary: 'A Sign-In with Ethereum message, good for one sign-in within 5 minutes',
    access: 'public',
    changesNothing: true,
    body: z.strictObject({ address: walletAddress, chainId: whole(1, Number.MAX_SAFE_INTEGER).default(137) }),
    reply: z.object({ message: z.string(), nonce: z.string(), expiresAt: z.number() }),
    handle({ visit, body }) {
      requirePassword()
      return issueChallenge(visit.origin, body.address, body.chainId)
    },
  }),
  route({
    method: 'POST',
    path: '/session/wallet',
    name: 'signInWithWallet',
    summary: 'Sign in with a challenge’s message and its personal_sign signature. The reply sets the session’s cookie',
    access: 'public',
    body: z.strictObject({
      message: z.string().max(2000),
      signature: z.templateLiteral(['0x', z.string().max(20_000)], { error: 'must be hex that starts with 0x' }),
    }),
    reply: meView,
    async handle({ visit, body }) {
      visit.claim = { credential: 'wallet', actor: walletNamedIn(body.message) }
      requirePassword()
      const { wallet } = await checkWallet({ origin: visit.origin, address: visit.presented.address }, body)
      return signIn(visit, wallet)
    },
  }),
  route({
    method: 'DELETE',
    path: '/session',
    name: 'signOut',
    summary: 'End the session whose cookie is sent',
    access: 'public',
    status: 204,
    async handle({ visit }) {
      if (visit.presented.session) endSession(visit.presented.session)
      await sessionsStored()
      return new Response(null, { status: 204, headers: cookie(visit, '', 0) })
    },
  }),
]
