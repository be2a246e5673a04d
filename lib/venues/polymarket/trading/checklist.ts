import { WALLET_NAMES } from '@/lib/core/account'
import { type Cash, SCALE } from '@/lib/core/money'
import { inDollars } from '@/lib/core/words'
import type { AccountHint, Checklist } from '@/lib/venues/accounts'
import { checkClock, checker, type Finding, fail, pass, warn } from '@/lib/venues/checks'
import { type Approval, missingApprovals } from './approvals'
import { ClobClient, clockOffset } from './clob-client'
import { CHAIN_ID } from './contracts'
import type { Keyring } from './keyring'
import type { PolymarketAccount } from './wallets'
import { walletsOf } from './wallets'

/** Some twenty claims' worth, in wei. */
const ENOUGH_GAS = 10n ** 18n

const attempt = checker(
  'POLYMARKET_API_KEY, its secret and its passphrase must be this signer’s. With a private key, unset them and the tower makes its own.',
)

async function checkRegion({ services }: Keyring): Promise<Finding> {
  const { blocked, place } = await services.region()
  if (!blocked) return pass(`Polymarket allows trading from ${place}.`)
  return fail(
    `Polymarket does not allow new positions from ${place}.`,
    'Its terms forbid getting around this. Paper trading still works.',
  )
}

function checkSigner({ contradictedAddress }: Keyring, { signer, signing }: PolymarketAccount): Finding {
  if (signing === 'wallet') return pass(`${signer} signs each order in the browser.`)
  if (!contradictedAddress) return pass(`The server holds the key of ${signer}.`)
  return fail(
    `The private key is that of ${signer}, and POLYMARKET_ADDRESS is ${contradictedAddress}.`,
    'Use that address’s key, or unset POLYMARKET_ADDRESS.',
  )
}

async function checkCredentials(keyring: Keyring, account: PolymarketAccount): Promise<Finding> {
  const { clob: http } = keyring.services
  const credentials = await keyring.credentialsOf(account)
  const clob = new ClobClient(http, account.signer, () => credentials)
  clob.offsetMs = await clockOffset(http)
  if (await clob.isCloseOnly())
    return fail('Polymarket lets this account only close positions.', 'Ask Polymarket’s support why.')
  return pass('Polymarket accepts them.')
}

function checkWalletType({ signer, funder, signatureType }: PolymarketAccount): Finding {
  const actual = walletsOf(signer).find((wallet) => wallet.funder === funder)?.signatureType ?? signatureType
  const name = `${WALLET_NAMES[actual]} (type ${actual})`
  if (actual !== signatureType) {
    return fail(
      `The funder is a ${name}, and is set up as a ${WALLET_NAMES[signatureType]}.`,
      `Set POLYMARKET_SIGNATURE_TYPE=${actual}, or unset it.`,
    )
  }
  if (actual !== 0) return pass(`A ${name}.`)
  return warn(
    `A ${name}, which Polymarket takes only from addresses on its allowlist.`,
    'If yours is not, deposit on Polymarket’s site and use the Deposit Wallet that it makes.',
  )
}

async function checkFunder(
  { services: { chain } }: Keyring,
  { signer, funder, signatureType }: PolymarketAccount,
): Promise<Finding> {
  if (!walletsOf(signer).some((wallet) => wallet.funder === funder)) {
    return fail(
      `${funder} is not a Polymarket wallet of the signer.`,
      'Use the key that you sign in to Polymarket with, or unset POLYMARKET_FUNDER to have the wallet found.',
    )
  }
  if ((await chain.number('eth_chainId')) !== BigInt(CHAIN_ID))
    return fail('The node is not on Polygon.', 'Point POLYGON_RPC_URL at chain 137.')
  if (signatureType === 0 || (await chain.hasCode(funder))) return pass(`${funder} holds the money.`)
  return fail(
    `The ${WALLET_NAMES[signatureType]} ${funder} is not deployed yet.`,
    'Sign in on Polymarket’s site with the signer, and enable trading. That deploys it.',
  )
}

function approvalAdvice({ signing }: PolymarketAccount): string {
  return signing === 'server'
    ? 'Run `oddstower doctor --approve`.'
    : 'Enable trading on Polymarket’s site, or grant them from the wallet.'
}

const named = (approvals: readonly Approval[]): string => `Missing: ${approvals.map(({ name }) => name).join(', ')}.`

async function checkClaims(
  keyring: Keyring,
  account: PolymarketAccount,
  missing: readonly Approval[],
): Promise<Finding> {
  const sender = keyring.senderOf(account)
  if (typeof sender === 'string') return warn('Winnings and pairs are not turned into cash automatically.', sender)
  if (missing.length > 0) return warn(named(missing), approvalAdvice(account))
  if (account.signatureType === 3) return pass('Winnings are claimed and pairs merged through the relayer.')
  const gas = await keyring.services.chain.number('eth_getBalance', account.signer, 'latest')
  if (gas < ENOUGH_GAS) return warn('The signer has less than 1 POL for gas.', `Send some POL to ${account.signer}.`)
  return pass('Winnings are claimed and pairs merged directly, with the signer’s POL for gas.')
}

/** Only reads, apart from having Polymarket issue credentials for a key that has none. */
export async function runChecklist(keyring: Keyring, hint: AccountHint): Promise<Checklist> {
  const general = Promise.all([
    attempt('clock', async () => checkClock('Polymarket', await clockOffset(keyring.services.clob))),
    attempt('region', () => checkRegion(keyring)),
  ])
  const account = await keyring.findAccount(hint)
  if (!account) {
    const mend =
      'Set POLYMARKET_PRIVATE_KEY or POLYMARKET_PRIVATE_KEY_FILE, or go live with a browser wallet in Settings.'
    return {
      account,
      balance: null,
      checks: [...(await general), { id: 'signer', ...fail('The server has no key.', mend) }],
    }
  }
  const { chain } = keyring.services
  const approvals = missingApprovals(chain, account.funder)
  const missing = async (purpose: Approval['purpose']) =>
    (await approvals).filter((approval) => approval.purpose === purpose)
  let balance: Cash | null = null
  const checks = await Promise.all([
    attempt('signer', () => checkSigner(keyring, account)),
    attempt('credentials', () => checkCredentials(keyring, account)),
    attempt('wallet-type', () => checkWalletType(account)),
    attempt('funder', () => checkFunder(keyring, account)),
    attempt('approvals', async () => {
      const lacking = await missing('trading')
      return lacking.length > 0
        ? fail(named(lacking), approvalAdvice(account))
        : pass('All eight that trading takes are granted.')
    }),
    attempt('balance', async () => {
      balance = await chain.cashOf(account.funder)
      const detail = `The funder holds ${inDollars(balance)} in pUSD.`
      return balance >= SCALE
        ? pass(detail)
        : fail(detail, 'Deposit on Polymarket’s site. USDC in the wallet does not count until it is wrapped as pUSD.')
    }),
    attempt('claims', async () => checkClaims(keyring, account, await missing('claims'))),
  ])
  return { account, balance, checks: [...(await general), ...checks] }
}
