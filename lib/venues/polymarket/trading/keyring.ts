import type { Address } from '@/lib/core/access'
import type { TypedData, VenueAccount } from '@/lib/core/account'
import { type AccountHint, TIMING, type Timing } from '@/lib/venues/accounts'
import { checkSignature, SigningKey } from '@/lib/venues/eip712'
import { type CallSender, DirectSender } from '@/lib/venues/evm/direct-sender'
import { type TradingAdapter, VenueError } from '@/lib/venues/trading'
import { createAdapter } from './adapter'
import { type Credentials, type Proof, proofDigest, proofTypedData } from './auth'
import { clockOffset, deriveCredentials } from './clob-client'
import { POLYGON } from './contracts'
import { RelayedSender } from './relayed-sender'
import { Services } from './services'
import { requirePrivateUrls, type TradingSettings } from './settings'
import { throughWallet } from './through-wallet'
import type { PolymarketAccount } from './wallets'
import { type Wallet, walletsOf } from './wallets'

/** Our heartbeat's end cancels all orders of its credentials, so we keep off nonce 0, which other tools use. */
const NONCE = 1
const PROOF_LIFE_S = 300

/** Holds all that gives access to Polymarket accounts. None of it leaves this process's memory, but to Polymarket. */
export class Keyring {
  readonly services: Services
  readonly #settings: TradingSettings
  readonly #key: SigningKey | null
  readonly #credentials = new Map<Address, Credentials>()

  constructor(
    settings: TradingSettings,
    private readonly timing: Timing = TIMING,
  ) {
    requirePrivateUrls(settings)
    this.#settings = settings
    this.#key = settings.privateKey && new SigningKey(settings.privateKey)
    this.services = new Services(settings, timing)
  }

  get serverSigner(): Address | null {
    return this.#key?.address ?? this.#settings.address
  }

  /** The address that the settings give, where the key is another's. */
  get contradictedAddress(): Address | null {
    return this.#settings.address === this.serverSigner ? null : this.#settings.address
  }

  /** Fills in the funder and its type. Of the signer's possible wallets it takes the richest, or else one that exists. */
  async findAccount(hint: AccountHint): Promise<PolymarketAccount | null> {
    const signer = hint.signer ?? this.serverSigner
    if (!signer) return null
    const { funder, signatureType } = hint.signer
      ? hint
      : {
          funder: hint.funder ?? this.#settings.funder,
          signatureType: hint.signatureType ?? this.#settings.signatureType,
        }
    const base = { venue: 'polymarket', signer, signing: !hint.signer && this.#key ? 'server' : 'wallet' } as const
    const wallets = walletsOf(signer)
    if (funder)
      return {
        ...base,
        funder,
        signatureType: signatureType ?? wallets.find((wallet) => wallet.funder === funder)?.signatureType ?? 3,
      }
    const { chain } = this.services
    const candidates = wallets.filter((wallet) => wallet.signatureType === (signatureType ?? wallet.signatureType))
    // A node that cannot be reached is reported by the checklist.
    const weigh = async ({ funder }: Wallet): Promise<number> =>
      (await chain.cashOf(funder)) + Number(await chain.hasCode(funder)) / 2
    const weights = await Promise.all(candidates.map((wallet) => weigh(wallet).catch(() => 0)))
    return { ...base, ...(candidates[weights.indexOf(Math.max(...weights))] as Wallet) }
  }

  /** What a wallet signs to let the tower place, read and cancel its orders. */
  async challenge(address: Address): Promise<{ timestamp: number; typedData: TypedData }> {
    const proof = await this.proofFor(address)
    return { timestamp: proof.timestamp, typedData: proofTypedData(proof) }
  }

  async unlock(address: Address, timestamp: number, signature: string): Promise<void> {
    const proof = { address, timestamp, nonce: NONCE }
    const checked = checkSignature(proofDigest(proof), signature, address)
    if (!checked) throw new VenueError('SEC_CREDENTIALS', `The signature is not ${address}’s.`)
    if (Math.abs((await this.proofFor(address)).timestamp - timestamp) > PROOF_LIFE_S) {
      throw new VenueError('SEC_CREDENTIALS', 'The signature is over five minutes old. Sign again.')
    }
    this.#credentials.set(address, await deriveCredentials(this.services.clob, proof, checked))
  }

  async credentialsOf(account: PolymarketAccount): Promise<Credentials> {
    const { signer } = account
    const known = this.#credentials.get(signer) ?? (signer === this.serverSigner ? this.#settings.credentials : null)
    const key = this.keyOf(account)
    if (known) return known
    if (!key)
      throw new VenueError(
        'SEC_LOCKED',
        `Connect the wallet ${signer} and unlock the account. Its credentials are never stored.`,
      )
    const proof = await this.proofFor(signer)
    const derived = await deriveCredentials(this.services.clob, proof, key.sign(proofDigest(proof)))
    this.#credentials.set(signer, derived)
    return derived
  }

  /** What sends the account's transactions, or why nothing can. */
  senderOf(account: PolymarketAccount): CallSender | string {
    const key = this.keyOf(account)
    const { chain, relayer: http } = this.services
    const { relayer } = this.#settings
    if (!key)
      return 'With no key on the server, winnings are claimed on Polymarket’s site. The desk books them when it sees that.'
    if (account.signatureType !== 3)
      return new DirectSender(chain, POLYGON, key, this.timing.minedWithinMs, (call) => throughWallet(account, call))
    if (!relayer)
      return 'A Deposit Wallet claims and merges through the relayer. Set POLYMARKET_RELAYER_API_KEY, or claim on Polymarket’s site.'
    return new RelayedSender(chain, account, key, {
      http,
      key: relayer.key,
      keyAddress: relayer.address ?? account.signer,
    })
  }

  async connect(account: PolymarketAccount): Promise<TradingAdapter> {
    const { services, timing } = this
    const credentials = await this.credentialsOf(account)
    const streamUrl = this.#settings.urls.marketStream
    return createAdapter({
      account,
      credentials: () => this.#credentials.get(account.signer) ?? credentials,
      key: this.keyOf(account),
      sender: this.senderOf(account),
      services,
      streamUrl,
      ordersPerSecond: this.#settings.ordersPerSecond,
      timing,
    })
  }

  lackFor({ signing, signer }: VenueAccount): string | null {
    if (signing === 'wallet' || this.#key?.address === signer) return null
    return `Set POLYMARKET_PRIVATE_KEY to the key of ${signer}, and restart the tower.`
  }

  private keyOf(account: PolymarketAccount): SigningKey | null {
    const lack = this.lackFor(account)
    if (lack) throw new VenueError('SEC_LOCKED', lack)
    return account.signing === 'wallet' ? null : this.#key
  }

  private async proofFor(address: Address): Promise<Proof> {
    return {
      address,
      nonce: NONCE,
      timestamp: Math.floor((Date.now() + (await clockOffset(this.services.clob))) / 1000),
    }
  }
}
