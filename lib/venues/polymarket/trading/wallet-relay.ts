import { hashTypedData, toBytes } from 'viem'
import { z } from 'zod'
import type { Address } from '@/lib/core/access'
import type { TypedData } from '@/lib/core/account'
import type { Hex } from '@/lib/venues/eip712'
import { fieldsOf } from '@/lib/venues/eip712'
import type { Pushed } from '@/lib/venues/evm/direct-sender'
import type { Call } from '@/lib/venues/evm/node'
import type { HttpService, Reply } from '@/lib/venues/http'
import { bodyOf, saidIn } from '@/lib/venues/replies'
import type { ChoreStep, Fence } from '@/lib/venues/trading'
import { wireNumber } from '@/lib/venues/wire'
import { CHAIN_ID, CONTRACTS } from './contracts'
import type { PolymarketAccount } from './wallets'

const LIFE_S = 600
/** Past its deadline by this much, a batch cannot be in any block to come. */
const GRACE_S = 120
const TYPES = {
  Batch: fieldsOf('Batch(address wallet,uint256 nonce,uint256 deadline,Call[] calls)'),
  Call: fieldsOf('Call(address target,uint256 value,bytes data)'),
}

export interface Ticket {
  readonly body: string
  readonly nonce: number
  readonly deadline: number
  /** The relayer's, once it has answered. */
  readonly id?: string
}

export interface Relayer {
  readonly http: HttpService
  readonly key: string
  readonly keyAddress: Address
}

/** Calls that are made all or not at all, once the wallet's owner has signed them. */
export interface Batch {
  readonly typedData: TypedData
  readonly digest: Uint8Array
  signed(signature: Hex): Ticket
}

/** A Deposit Wallet acts only through Polymarket's relayer. That pays the gas. */
export class WalletRelay {
  constructor(
    private readonly account: Pick<PolymarketAccount, 'signer' | 'funder'>,
    private readonly relayer: Relayer,
  ) {}

  async batch(wanted: readonly Call[]): Promise<Batch> {
    const { signer, funder: wallet } = this.account
    const nonce = await this.nonce()
    const deadline = Math.floor(Date.now() / 1000) + LIFE_S
    const calls = wanted.map(({ to, data }) => ({ target: to, value: '0', data }))
    const typedData = {
      domain: { name: 'DepositWallet', version: '1', chainId: CHAIN_ID, verifyingContract: wallet },
      types: TYPES,
      primaryType: 'Batch' as const,
      message: { wallet, nonce: String(nonce), deadline: String(deadline), calls },
    }
    const bodyWith = (signature: Hex): string =>
      JSON.stringify({
        type: 'WALLET',
        from: signer,
        to: CONTRACTS.depositWalletFactory,
        nonce: String(nonce),
        signature,
        metadata: 'Oddstower',
        depositWalletParams: { depositWallet: wallet, deadline: String(deadline), calls },
      })
    return {
      typedData,
      digest: toBytes(hashTypedData(typedData)),
      signed: (signature) => ({ body: bodyWith(signature), nonce, deadline }),
    }
  }

  async push(ticket: Ticket, first: boolean, maySend?: Fence): Promise<Pushed> {
    const isOver = Date.now() / 1000 > ticket.deadline + GRACE_S
    // The relayer may have forgotten an old batch.
    const polled = ticket.id && (await this.poll(ticket.id).catch((error) => (isOver ? null : Promise.reject(error))))
    if (polled && (polled.state !== 'waiting' || !isOver)) return polled
    if (!first && (await this.nonce()) > ticket.nonce) return { state: 'unsure' }
    if (isOver) return { state: 'failed', detail: 'The relayer did not carry it out in time.' }
    if (maySend?.() === false) return { state: 'waiting' }
    const reply = await this.send('POST', '/submit', ticket.body)
    // A repeat may be refused only because the first is under way.
    if (first && reply.status >= 400 && reply.status < 500) {
      return {
        state: 'failed',
        detail: `The relayer answered ${reply.status}: “${saidIn(reply.body, [this.relayer.key])}”.`,
      }
    }
    const { transactionID: id } = this.read(reply, z.object({ transactionID: z.string().min(1).max(200) }))
    return { state: 'sending', ticket: { ...ticket, id } }
  }

  private async poll(id: string): Promise<ChoreStep> {
    const { state } = this.read(
      await this.send('GET', `/v1/account/transactions/${encodeURIComponent(id)}`),
      z.object({ state: z.string() }),
    )
    if (state === 'STATE_FAILED' || state === 'STATE_INVALID')
      return { state: 'failed', detail: 'The relayer says that it failed.' }
    return { state: state === 'STATE_CONFIRMED' ? 'done' : 'waiting' }
  }

  private async nonce(): Promise<number> {
    const reply = await this.send('GET', `/v1/account/transactions/params?address=${this.account.signer}&type=WALLET`)
    return this.read(reply, z.object({ nonce: wireNumber })).nonce
  }

  private read<Body>(reply: Reply, schema: z.ZodType<Body>): Body {
    return bodyOf(this.relayer.http, reply, schema, [this.relayer.key])
  }

  private send(method: string, path: string, body?: string): Promise<Reply> {
    const { http, key, keyAddress } = this.relayer
    return http.request(method, path, body, { RELAYER_API_KEY: key, RELAYER_API_KEY_ADDRESS: keyAddress })
  }
}
