import { z } from 'zod'
import type { SigningKey } from '@/lib/venues/eip712'
import type { CallSender, Pushed } from '@/lib/venues/evm/direct-sender'
import type { Call } from '@/lib/venues/evm/node'
import type { Fence } from '@/lib/venues/trading'
import type { Chain } from './chain'
import { type Relayer, type Ticket, WalletRelay } from './wallet-relay'
import type { PolymarketAccount } from './wallets'

/** For a Deposit Wallet whose owner's key is on the server. */
export class RelayedSender implements CallSender {
  private readonly relay: WalletRelay

  constructor(
    private readonly chain: Chain,
    private readonly account: PolymarketAccount,
    private readonly key: SigningKey,
    relayer: Relayer,
  ) {
    this.relay = new WalletRelay(account, relayer)
  }

  async prepare(call: Call): Promise<Ticket> {
    // Throws for a call that would revert, which would only use up the relayer's quota.
    await this.chain.rpc('eth_call', [{ from: this.account.funder, ...call }, 'latest'], z.string())
    const batch = await this.relay.batch([call])
    return batch.signed(this.key.sign(batch.digest))
  }

  push(stored: unknown, first: boolean, maySend?: Fence): Promise<Pushed> {
    return this.relay.push(stored as Ticket, first, maySend)
  }
}
