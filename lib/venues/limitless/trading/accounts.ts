import type { VenueAccount } from '@/lib/core/account'
import type { Env } from '@/lib/core/settings'
import { type AccountProvider, TIMING, type Timing } from '@/lib/venues/accounts'
import { grantEach, notGranted } from '@/lib/venues/evm/approvals'
import { readLimitlessSettings } from '@/lib/venues/limitless/settings'
import { VenueError } from '@/lib/venues/trading'
import { createAdapter } from './adapter'
import { GRANTS } from './base'
import { Challenges } from './challenges'
import { runChecklist } from './checklist'
import { type Access, Keyring } from './keyring'

/** The account is found afresh from its signer, so a stored one that names another's profile or money reaches nothing. */
async function reachExactly(keyring: Keyring, { signer, signing, funder, profile }: VenueAccount): Promise<Access> {
  const access = signer && (await keyring.reach({ signer, signing }))
  if (access?.account.funder === funder && access.account.profile === profile) return access
  throw new VenueError(
    'SEC_LOCKED',
    `The Limitless account ${funder} is not the one that its signer has under the server’s tokens.`,
  )
}

async function approve(keyring: Keyring, tell: (line: string) => void): Promise<void> {
  const signer = keyring.key?.address
  const sender = signer && keyring.senderOf({ signer, signing: 'server' })
  if (!signer || typeof sender !== 'object') throw new Error('--approve needs LIMITLESS_PRIVATE_KEY.')
  await grantEach(sender, await notGranted(keyring.node, signer, GRANTS), tell)
}

export function openLimitlessAccounts(env: Env, timing: Timing = TIMING): AccountProvider {
  const settings = readLimitlessSettings(env)
  const keyring = new Keyring(settings, timing)
  const challenges = new Challenges()
  return {
    isConfigured: keyring.key !== null || keyring.own !== null,
    checklist: (hint) => runChecklist(keyring, hint),
    lackFor: (account) => keyring.lackFor(account),
    connect: async (account) => createAdapter(keyring, await reachExactly(keyring, account), settings),
    wallets: {
      challenge: async (signer) => challenges.issue(keyring.subAccounts.session.api, signer),
      async unlock(signer, { timestamp, signature, delegated }) {
        const proof = challenges.redeem(signer, timestamp, signature)
        if (delegated) await keyring.subAccounts.openDelegated(signer)
        else await keyring.subAccounts.openOwn(signer, proof.message, proof.signature)
      },
    },
    approve: (tell) => approve(keyring, tell),
    close: () => keyring.close(),
  }
}
