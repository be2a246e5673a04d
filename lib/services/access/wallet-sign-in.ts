import { randomBytes } from 'node:crypto'
import { createSiweMessage, parseSiweMessage } from 'viem/siwe'
import { verifyMessage } from 'viem/utils'
import { spendNonce } from '@/db/queries/access'
import type { Address, Principal } from '@/lib/core/access'
import { TowerError } from '@/lib/core/errors'
import { within } from '@/lib/engine/host/within'
import { readDatabase } from '@/lib/services/engine'
import { Denied } from './denied'
import { failedGuess } from './limits'
import { isSameSecret, keyedHashOf } from './secrets'
import { accessState } from './state'
import { principalOfWallet } from './wallets'

const LIFETIME_MS = 5 * 60_000
const STORING_PATIENCE_MS = 1000
const SALT_LENGTH = 16
const STATEMENT = 'Sign in to Oddstower. This places no order and moves no money.'

interface Terms {
  readonly origin: string
  readonly address: Address
  readonly chainId: number
  readonly issuedAt: Date
  readonly salt: string
}

interface Challenge {
  readonly message: string
  readonly nonce: string
  readonly expiresAt: number
}

/** The nonce seals the other terms, so nothing is held for a challenge, and no flood of them can push one out. */
function challengeOf({ origin, address, chainId, issuedAt, salt }: Terms): Challenge {
  const sealed = JSON.stringify([origin, address.toLowerCase(), chainId, issuedAt.getTime(), salt])
  const nonce = salt + keyedHashOf(accessState().nonceKey, sealed).slice(0, 32)
  const expirationTime = new Date(issuedAt.getTime() + LIFETIME_MS)
  const site = { domain: new URL(origin).host, uri: origin, statement: STATEMENT }
  const message = createSiweMessage({ ...site, version: '1', address, chainId, nonce, issuedAt, expirationTime })
  return { message, nonce, expiresAt: expirationTime.getTime() }
}

/** A message for a domain of the caller's choosing would let another site collect sign-ins. */
function requireOrigin(origin: string | null): string {
  if (origin && /^localhost$|[.:]/.test(new URL(origin).hostname)) return origin
  const message =
    'A wallet signs in only at the tower’s own IP address or full domain name. Set TOWER_PUBLIC_URL to it.'
  throw new TowerError('conflict', 'UNKNOWN_ORIGIN', message)
}

/** A Sign-In with Ethereum message (EIP-4361). Any wallet gets one, so that it does not show who is listed. */
export function issueChallenge(origin: string | null, address: Address, chainId: number): Challenge {
  const salt = randomBytes(SALT_LENGTH / 2).toString('hex')
  return challengeOf({ origin: requireOrigin(origin), address, chainId, issuedAt: new Date(), salt })
}

/** The wallet that a message names, whether or not it signed. */
export function walletNamedIn(message: string): Address | null {
  return (parseSiweMessage(message).address?.toLowerCase() as Address | undefined) ?? null
}

function issuedChallenge(origin: string, message: string): Challenge | undefined {
  const { address, chainId, issuedAt, nonce } = parseSiweMessage(message)
  if (!address || !chainId || !nonce || !issuedAt || Number.isNaN(issuedAt.getTime())) return undefined
  const challenge = challengeOf({ origin, address, chainId, issuedAt, salt: nonce.slice(0, SALT_LENGTH) })
  return isSameSecret(message, challenge.message) ? challenge : undefined
}

async function spend({ nonce, expiresAt }: Challenge): Promise<void> {
  const { spentNonces, outbox } = accessState()
  const used = new Denied(401, 'NONCE_USED', 'This message has been used. Sign in again.')
  if (expiresAt <= Date.now())
    throw new Denied(401, 'NONCE_EXPIRED', 'The message is over 5 minutes old. Sign in again.')
  if (spentNonces.has(nonce)) throw used
  for (const [old, until] of spentNonces) {
    if (until > Date.now()) break
    spentNonces.delete(old)
  }
  spentNonces.set(nonce, expiresAt)
  const stored = readDatabase((db) => spendNonce(db, { nonce, expiresAt }, Date.now())).catch(() => null)
  const isFirst = await within(STORING_PATIENCE_MS, stored, null)
  if (isFirst === false) throw used
  // A wallet must be able to sign in and halt its desk while the database is away.
  if (isFirst === null) outbox.nonces.set(nonce, expiresAt)
}

async function verify(origin: string, message: string, signature: `0x${string}`): Promise<Principal> {
  const challenge = issuedChallenge(origin, message)
  const address = walletNamedIn(message)
  if (!challenge || !address) {
    throw new Denied(401, 'UNKNOWN_MESSAGE', 'This is not a message that the tower issued here. Sign in again.')
  }
  if (!(await verifyMessage({ address, message, signature }).catch(() => false))) {
    throw new Denied(401, 'WRONG_SIGNATURE', 'The signature is not this wallet’s. Contract wallets cannot sign in.')
  }
  await spend(challenge)
  const who = principalOfWallet(address)
  if (!who) throw new Denied(403, 'WALLET_NOT_LISTED', `Ask the operator to list ${address} in Settings.`)
  return who
}

export async function checkWallet(
  { origin, address }: { origin: string | null; address: string },
  { message, signature }: { message: string; signature: `0x${string}` },
): Promise<Principal> {
  try {
    return await verify(requireOrigin(origin), message, signature)
  } catch (error) {
    throw error instanceof Denied && error.status === 401 ? await failedGuess('wallet', address, error) : error
  }
}
