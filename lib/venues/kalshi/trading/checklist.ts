import type { VenueAccount } from '@/lib/core/account'
import { SCALE } from '@/lib/core/money'
import { utcDate } from '@/lib/core/time'
import { inDollars } from '@/lib/core/words'
import type { Checklist } from '@/lib/venues/accounts'
import { checkClock, checker, type Finding, fail, pass, warn } from '@/lib/venues/checks'
import type { AccountParts } from './adapter'
import { type Balance, MOVE_BY_HAND } from './funds'
import { type KeyRights, readExchange, readKeyRights } from './standing'

const NEW_KEY = 'Make a key with the scopes read and write on Kalshi’s site.'

const attempt = checker(
  'KALSHI_API_KEY_ID and KALSHI_PRIVATE_KEY must be one key, made in the environment that KALSHI_ENV names. A key that is locked to a subaccount needs KALSHI_SUBACCOUNT.',
)

function checkExchange({ client }: AccountParts, isTrading: boolean): Finding {
  const name = client.settings.isDemo ? 'Kalshi’s demo exchange, whose money is not real,' : 'Kalshi'
  if (isTrading) return pass(`${name} is trading.`)
  return warn(`${name} has paused trading.`, 'Wait. It pauses each Thursday from 03:00 to 05:00 US Eastern.')
}

async function checkCredentials({ key, limits }: AccountParts): Promise<Finding> {
  await limits.refresh()
  const type = key.secret.asymmetricKeyType === 'rsa' ? 'RSA' : 'Ed25519'
  const pace = Math.floor(limits.forGateway.orders.perSecond)
  return pass(`Kalshi accepts the ${type} key. Its ${limits.tier} tier allows about ${pace} orders a second.`)
}

function checkScopes({ client, funds }: AccountParts, rights: KeyRights | null): Finding {
  if (!rights) return warn('Kalshi does not say what the key may do.', `If orders are refused: ${NEW_KEY}`)
  if (!rights.reads || !rights.trades) return fail(`The key may not ${rights.reads ? 'trade' : 'read'}.`, NEW_KEY)
  if (rights.subaccount !== null && rights.subaccount !== client.settings.subaccount)
    return fail(`The key is locked to subaccount ${rights.subaccount}.`, `Set KALSHI_SUBACCOUNT=${rights.subaccount}.`)
  if (funds.canMove && !rights.transfers)
    return warn('The key may trade, but may not move cash between shards.', `Set KALSHI_MOVE_CASH=off. ${MOVE_BY_HAND}`)
  return pass('The key may read and trade.')
}

function checkRegion(rights: KeyRights | null): Finding {
  const until = rights?.locatedUntil ?? 0
  if (until > Date.now()) return pass(`Your location is confirmed until ${utcDate(until)}.`)
  return warn(
    'Your location is not known to be confirmed, so Kalshi may refuse orders in sports, elections and entertainment.',
    'Confirm your location on Kalshi’s site.',
  )
}

function checkBalance({ funds }: AccountParts, { total, shards }: Balance): Finding {
  if (total < SCALE) return fail(`The account has ${inDollars(total)}.`, 'Deposit on Kalshi’s site.')
  const spread = [...shards]
    .filter(([, cash]) => cash > 0)
    .map(([shard, cash]) => `${inDollars(cash)} on shard ${shard}`)
  const detail = `${inDollars(total)}${spread.length > 0 ? `: ${spread.join(', ')}` : ''}.`
  if (funds.canMove && shards.size > 0) return pass(`${detail} The tower moves it to the shard that an order needs.`)
  return warn(`${detail} An order can spend only what is on its market’s shard, which is 2 for crypto.`, MOVE_BY_HAND)
}

export async function runChecklist(parts: AccountParts, account: VenueAccount): Promise<Checklist> {
  const { client, funds } = parts
  const exchange = readExchange(client)
  const opening = await Promise.all([
    attempt('clock', async () => checkClock('Kalshi', (await exchange).aheadMs)),
    attempt('exchange', async () => checkExchange(parts, (await exchange).isTrading)),
    attempt('credentials', () => checkCredentials(parts)),
  ])
  // With a key that is refused, the rest would only say so again.
  if (opening[2].result === 'fail') return { account, balance: null, checks: opening }
  const [rights, balance] = [readKeyRights(client), funds.balance()]
  const rest = await Promise.all([
    attempt('scopes', async () => checkScopes(parts, await rights)),
    attempt('region', async () => checkRegion(await rights)),
    attempt('balance', async () => checkBalance(parts, await balance)),
  ])
  return { account, balance: (await balance.catch(() => null))?.total ?? null, checks: [...opening, ...rest] }
}
