import type { Env } from '@/lib/core/settings'
import type { AccountProvider, Timing } from '@/lib/venues/accounts'
import { runChecklist } from './checklist'
import { grantMissing } from './grant-missing'
import { Keyring } from './keyring'
import { readTradingSettings } from './settings'
import type { PolymarketAccount } from './wallets'

export function openPolymarketAccounts(env: Env, timing?: Timing): AccountProvider {
  const keyring = new Keyring(readTradingSettings(env), timing)
  return {
    isConfigured: keyring.serverSigner !== null,
    checklist: (hint) => runChecklist(keyring, hint),
    lackFor: (account) => keyring.lackFor(account),
    connect: (account) => keyring.connect(account as PolymarketAccount),
    wallets: {
      challenge: async (signer) => ({ ...(await keyring.challenge(signer)), message: null }),
      unlock: (signer, { timestamp, signature }) => keyring.unlock(signer, timestamp, signature),
    },
    approve: (tell) => grantMissing(keyring, tell),
    close: () => keyring.services.close(),
  }
}
