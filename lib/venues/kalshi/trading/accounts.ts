import type { VenueAccount } from '@/lib/core/account'
import type { Env } from '@/lib/core/settings'
import { type AccountProvider, type Checklist, TIMING, type Timing } from '@/lib/venues/accounts'
import { fail } from '@/lib/venues/checks'
import { KalshiClient } from '@/lib/venues/kalshi/client'
import { type KalshiSettings, readKalshiSettings } from '@/lib/venues/kalshi/settings'
import { VenueError } from '@/lib/venues/trading'
import { createAdapter } from './adapter'
import { runChecklist } from './checklist'
import { Funds } from './funds'
import { RateLimits } from './rate-limits'

const SET_KEY = 'Make an API key on Kalshi’s site, set KALSHI_API_KEY_ID and KALSHI_PRIVATE_KEY_FILE, and restart.'

/** The key is no part of its name, so that a key can be replaced under a desk. */
function accountOf({ isDemo, subaccount }: KalshiSettings): VenueAccount {
  const funder = `${isDemo ? 'demo-' : ''}${subaccount === 0 ? 'primary' : `subaccount-${subaccount}`}`
  return {
    venue: 'kalshi',
    signer: null,
    funder,
    signatureType: null,
    signing: 'server',
    ...(isDemo && { practice: true }),
  }
}

function unavailable(detail: string, mend: string): Checklist {
  return { account: null, balance: null, checks: [{ id: 'credentials', ...fail(detail, mend) }] }
}

export function openKalshiAccounts(env: Env, timing: Timing = TIMING): AccountProvider {
  const settings = readKalshiSettings(env)
  const account = accountOf(settings)
  const client = new KalshiClient(settings, timing)
  const limits = new RateLimits(client)
  const parts = settings.key && { client, key: settings.key, limits, funds: new Funds(client, limits) }
  const lackFor: AccountProvider['lackFor'] = ({ funder }) => {
    if (!parts) return SET_KEY
    if (funder === account.funder) return null
    return `The desk trades Kalshi’s account “${funder}”, and KALSHI_ENV and KALSHI_SUBACCOUNT name “${account.funder}”.`
  }
  return {
    isConfigured: parts !== null,
    async checklist({ signer }) {
      if (signer) return unavailable('A wallet cannot trade at Kalshi.', 'Use the account in the server’s settings.')
      return parts ? runChecklist(parts, account) : unavailable('The server has no key for Kalshi.', SET_KEY)
    },
    lackFor,
    async connect(wanted) {
      const lack = lackFor(wanted)
      if (lack || !parts) throw new VenueError('SEC_LOCKED', lack ?? SET_KEY)
      return createAdapter(parts)
    },
    close: () => client.close(),
  }
}
