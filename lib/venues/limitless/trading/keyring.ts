import { z } from 'zod'
import type { Address } from '@/lib/core/access'
import type { VenueAccount } from '@/lib/core/account'
import type { AccountHint, Timing } from '@/lib/venues/accounts'
import { SigningKey } from '@/lib/venues/eip712'
import { type CallSender, DirectSender } from '@/lib/venues/evm/direct-sender'
import { ChainNode } from '@/lib/venues/evm/node'
import { HttpService } from '@/lib/venues/http'
import { Api } from '@/lib/venues/limitless/api'
import { wireAddress } from '@/lib/venues/limitless/contract'
import type { LimitlessSettings } from '@/lib/venues/limitless/settings'
import { type Problem, VenueError } from '@/lib/venues/trading'
import { BASE } from './base'
import { Session } from './session'
import { SubAccounts } from './sub-accounts'

export const STANDARD_FEE_BPS = 300
const NO_PARTNER =
  'A wallet trades at Limitless as a sub-account. Set LIMITLESS_PARTNER_TOKEN_ID and LIMITLESS_PARTNER_TOKEN_SECRET on the server.'

export const feeRate: z.ZodType<number> = z.int().min(0).max(1000)

const profile = z.object({
  id: z.int().positive(),
  account: wireAddress,
  tradeWalletOption: z.string().nullish(),
  effectiveFeeRateBps: feeRate.nullish(),
  rank: z.object({ feeRateBps: feeRate }).nullish(),
})

/** A wallet, and who signs for it. */
export interface Holder {
  readonly signer: Address
  readonly signing: VenueAccount['signing']
}

/** The way to a holder's profile. */
export interface Access {
  readonly account: VenueAccount & Holder & { readonly funder: Address }
  readonly session: Session
  /** Null for a sub-account, whose profile a partner may not read. */
  readonly feeRateBps: number | null
  /** What keeps Limitless from taking its orders. */
  readonly obstacle: Problem | null
}

function setToken(signer: VenueAccount['signer']): string {
  return `Set LIMITLESS_TOKEN_ID and LIMITLESS_TOKEN_SECRET to a token made on Limitless’s site with the wallet ${signer}.`
}

function locked(detail: string): VenueError {
  return new VenueError('SEC_LOCKED', detail)
}

function accountOf({ signer, signing }: Holder, funder: Address, id: number): Access['account'] {
  return { venue: 'limitless', signer, signing, funder, signatureType: 0, profile: String(id) }
}

/** Holds all that gives access to Limitless accounts. None of it leaves this process's memory, but to Limitless. */
export class Keyring {
  readonly api: Api
  readonly node: ChainNode
  readonly own: Session | null
  readonly key: SigningKey | null
  readonly #subAccounts: SubAccounts | null
  private readonly nodeHttp: HttpService

  constructor(
    { urls, credentials, partner, privateKey }: LimitlessSettings,
    readonly timing: Timing,
  ) {
    const secrets = [credentials, partner].flatMap((held) => Object.values(held ?? {}))
    this.api = new Api(urls.api, timing.timeoutMs, secrets)
    this.nodeHttp = new HttpService('The Base node', urls.rpc, timing.timeoutMs)
    this.node = new ChainNode(this.nodeHttp)
    this.own = credentials && new Session(this.api, credentials)
    this.key = privateKey && new SigningKey(privateKey)
    this.#subAccounts = partner && new SubAccounts(new Session(this.api, partner))
  }

  get subAccounts(): SubAccounts {
    if (this.#subAccounts) return this.#subAccounts
    throw locked(NO_PARTNER)
  }

  /** With no signer in the hint, the server's own. With a token and no key, that account's wallet signs each order. */
  async holderOf({ signer, delegated }: AccountHint): Promise<Holder | null> {
    if (signer) return { signer, signing: delegated ? 'delegated' : 'wallet' }
    if (this.key) return { signer: this.key.address, signing: 'server' }
    return this.own && { signer: (await this.own.read('/profiles/me', profile)).account, signing: 'wallet' }
  }

  lackFor({ signer, signing }: Pick<VenueAccount, 'signer' | 'signing'>): string | null {
    if (signing !== 'server') return this.#subAccounts || (signing === 'wallet' && this.own) ? null : NO_PARTNER
    if (this.key?.address !== signer) return `Set LIMITLESS_PRIVATE_KEY to the key of ${signer}, and restart the tower.`
    return this.own ? null : setToken(signer)
  }

  /** Always from the holder's wallet, and never from a profile id that a caller gives. */
  async reach(holder: Holder): Promise<Access> {
    const { signer, signing } = holder
    const lack = this.lackFor(holder)
    if (lack) throw locked(lack)
    const sub = signing === 'server' ? null : await this.reachSubAccount(holder)
    const access = sub ?? (signing === 'delegated' ? null : await this.reachOwn(holder))
    if (access) return access
    if (signing === 'server') throw locked(setToken(signer))
    if (!this.#subAccounts) throw locked(NO_PARTNER)
    throw locked(`Connect the wallet ${signer} and sign Limitless’s message. That opens its sub-account.`)
  }

  /** What sends the holder's transactions, or why nothing can. */
  senderOf({ signing }: Holder): CallSender | string {
    if (signing === 'server' && this.key) return new DirectSender(this.node, BASE, this.key, this.timing.minedWithinMs)
    return 'With no key on the server, winnings are claimed on Limitless’s site. The desk books them when it sees that.'
  }

  close(): void {
    this.api.close()
    this.nodeHttp.close()
  }

  private async reachOwn(holder: Holder): Promise<Access | null> {
    const { own: session } = this
    const me = await session?.read('/profiles/me', profile)
    if (!session || me?.account !== holder.signer) return null
    const detail =
      'The profile trades through the site’s smart wallet. Switch off one-click trading there, so that its own wallet trades.'
    return {
      account: accountOf(holder, me.account, me.id),
      session,
      feeRateBps: me.effectiveFeeRateBps ?? me.rank?.feeRateBps ?? STANDARD_FEE_BPS,
      obstacle: (me.tradeWalletOption ?? 'eoa') === 'eoa' ? null : { code: 'SEC_WALLET_SETUP', detail },
    }
  }

  private async reachSubAccount(holder: Holder): Promise<Access | null> {
    const subAccounts = this.#subAccounts
    const isDelegated = holder.signing === 'delegated'
    const sub = await subAccounts?.find(holder.signer, isDelegated)
    if (!subAccounts || !sub) return null
    const detail =
      'Limitless is still granting the wallet’s approvals. If that lasts, sign its message again to have it retry.'
    return {
      account: accountOf(holder, sub.account, sub.profileId),
      session: subAccounts.session.for(sub.profileId),
      feeRateBps: null,
      obstacle: !isDelegated || (await subAccounts.isReady(sub)) ? null : { code: 'SEC_WALLET_SETUP', detail },
    }
  }
}
