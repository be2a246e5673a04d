import {
  type Hex,
  keccak256,
  parseSignature,
  parseTransaction,
  serializeTransaction,
  type TransactionSerializableEIP1559,
  toBytes,
} from 'viem'
import { z } from 'zod'
import type { SigningKey } from '@/lib/venues/eip712'
import { type ChoreStep, type Fence, VenueError } from '@/lib/venues/trading'
import { type Call, type ChainNode, NodeRefusal } from './node'

const MOST_RAISES = 5

/** `unsure`: its nonce is used, by it or by something else that the wallet did. */
export type Pushed = ChoreStep | { readonly state: 'unsure' }

/** Has the funder make calls. A ticket is plain JSON, and pushing it again can never make its call twice. */
export interface CallSender {
  prepare(call: Call): Promise<unknown>
  push(ticket: unknown, first: boolean, maySend?: Fence): Promise<Pushed>
}

interface Ticket {
  /** The same transaction at rising fees, latest first. */
  readonly raws: readonly Hex[]
  readonly nonce: number
  readonly signedAt: number
  /** When its nonce was first seen used, with no receipt. */
  readonly usedAt: number | null
}

export interface Network {
  readonly chainId: number
  /** What gas is paid in. */
  readonly coin: string
  /** In wei. Its nodes drop a transaction that tips much less. */
  readonly leastTip: number
}

/** Sends the signer's own transactions. The signer pays the gas. */
export class DirectSender implements CallSender {
  constructor(
    private readonly chain: ChainNode,
    private readonly network: Network,
    private readonly key: SigningKey,
    private readonly patienceMs: number,
    /** Wraps a call, where a wallet that the signer owns is to make it. */
    private readonly route: (call: Call) => Call = (call) => call,
  ) {}

  async prepare(call: Call): Promise<Ticket> {
    const { chain, key } = this
    const { chainId, coin, leastTip } = this.network
    const sent = this.route(call)
    const [estimate, price, asked, count, balance] = await Promise.all([
      chain.number('eth_estimateGas', { from: key.address, ...sent }),
      chain.number('eth_gasPrice'),
      chain.number('eth_maxPriorityFeePerGas'),
      chain.number('eth_getTransactionCount', key.address, 'pending'),
      chain.number('eth_getBalance', key.address, 'latest'),
    ])
    const maxPriorityFeePerGas = BigInt(Math.max(Number(asked), leastTip))
    const [gas, maxFeePerGas, nonce] = [(estimate * 3n) / 2n, 2n * price + maxPriorityFeePerGas, Number(count)]
    if (balance < gas * maxFeePerGas)
      throw new VenueError('EXEC_CLAIM_STUCK', `Send some ${coin} to ${key.address}, which pays the gas.`)
    const raw = this.sign({ chainId, ...sent, gas, maxFeePerGas, maxPriorityFeePerGas, nonce })
    return { raws: [raw], nonce, signedAt: Date.now(), usedAt: null }
  }

  async push(stored: unknown, _first: boolean, maySend?: Fence): Promise<Pushed> {
    const { chain, key, patienceMs } = this
    const ticket = stored as Ticket
    // Read first: if the nonce is used and there is no receipt after that, another transaction may have taken it.
    const used = (await chain.number('eth_getTransactionCount', key.address, 'latest')) > ticket.nonce
    for (const hash of ticket.raws.map((raw) => keccak256(raw))) {
      const receipt = await chain.rpc('eth_getTransactionReceipt', [hash], z.object({ status: z.string() }).nullable())
      if (receipt?.status === '0x1') return { state: 'done' }
      if (receipt) return { state: 'failed', detail: `Transaction ${hash} was reverted.` }
    }
    // Behind a load balancer, one node can show the nonce before another has the receipt.
    if (used && ticket.usedAt === null) return { state: 'sending', ticket: { ...ticket, usedAt: Date.now() } }
    if (used) return { state: Date.now() - Number(ticket.usedAt) < patienceMs ? 'waiting' : 'unsure' }
    if (Date.now() - ticket.signedAt >= patienceMs && ticket.raws.length <= MOST_RAISES)
      return { state: 'sending', ticket: this.raiseFees(ticket) }
    if (maySend?.() === false) return { state: 'waiting' }
    await chain.rpc('eth_sendRawTransaction', [ticket.raws[0]], z.string()).catch((error: unknown) => {
      // A node also refuses a transaction that it already has.
      if (!(error instanceof NodeRefusal) || error.why === 'gas') throw error
    })
    return { state: 'waiting' }
  }

  /** Under the same nonce, so that only one of them can be mined. */
  private raiseFees(ticket: Ticket): Ticket {
    const { r, s, v, yParity, ...last } = parseTransaction(ticket.raws[0] as `0x02${string}`)
    const raise = (fee = 0n): bigint => (fee * 3n) / 2n
    const fees = { maxFeePerGas: raise(last.maxFeePerGas), maxPriorityFeePerGas: raise(last.maxPriorityFeePerGas) }
    return { ...ticket, raws: [this.sign({ ...last, ...fees }), ...ticket.raws], signedAt: Date.now() }
  }

  private sign(fields: TransactionSerializableEIP1559): Hex {
    const transaction = { ...fields, type: 'eip1559' } as const
    const signature = this.key.sign(toBytes(keccak256(serializeTransaction(transaction))))
    return serializeTransaction(transaction, parseSignature(signature))
  }
}
