import { write } from '@/components/api/client'
import { useDeskId } from '@/components/desk/desk-context'
import { useRefreshDesk } from '@/components/desk/use-desk-actions'
import { useTower } from '@/components/desk/use-tower'
import { type Hex, useWallet, WalletDeclined } from '@/components/wallet/use-wallet'
import { shortAddress } from '@/lib/core/access'
import type { OrderView } from '@/lib/views/records'
import type { TicketView } from '@/lib/views/ticket'
import { requireAllowedRegion } from './own-region'

type TicketSubject = { order: Readonly<Record<string, string | boolean>> } | { position: string } | { proposal: string }

export interface Signing {
  /** Who signs. A venue that holds the key counts as the server. */
  readonly by: 'server' | 'wallet'
  /** The desk takes no order there without a wallet's signature. */
  readonly isRequired: boolean
  /** Why the connected wallet, or the lack of one, cannot sign here. */
  readonly obstacle: string | null
  /** Has the guards vote. */
  open(subject: TicketSubject): Promise<TicketView>
  send(ticket: TicketView): Promise<OrderView[]>
  discard(ticket: TicketView): void
}

/** Why this wallet cannot sign for an account's `signer`, which is null on paper. */
export function whyCannotSign(
  { address, practice }: ReturnType<typeof useWallet>,
  signer: string | null,
): string | null {
  if (!signer) return address ? null : 'Connect a wallet to sign with.'
  if (practice) return `A practice wallet is for paper desks only. Connect ${shortAddress(signer)}.`
  return address === signer ? null : `Connect ${shortAddress(signer)}, the wallet of this desk’s account.`
}

/** The way from a wish to a signed order in these markets of the chosen desk. */
export function useSigning(markets: readonly string[]): Signing {
  const desk = useDeskId()
  const { isReal, signer } = useTower((tower) => {
    const venues = tower.markets.flatMap(({ id, venue }) => (markets.includes(id) ? [venue] : []))
    const signed = tower.desk.accounts.find(({ venue, signing }) => signing === 'wallet' && venues.includes(venue))
    return { isReal: tower.desk.execution === 'real', signer: signed?.signer ?? null }
  })
  const wallet = useWallet()
  const refresh = useRefreshDesk()
  const by = isReal && !signer ? 'server' : 'wallet'

  function discard({ id }: TicketView): void {
    // It lapses by itself if this fails.
    write('DELETE', `tickets/${id}`, { desk }).catch(() => undefined)
  }

  async function sign(ticket: TicketView): Promise<Hex[]> {
    const signatures: Hex[] = []
    try {
      if (ticket.regionUrl) await requireAllowedRegion(ticket.regionUrl)
      for (const { typedData } of ticket.orders) if (typedData) signatures.push(await wallet.signTypedData(typedData))
      return signatures
    } catch (error) {
      discard(ticket)
      throw error instanceof WalletDeclined ? new Error('You declined to sign. Nothing was sent.') : error
    }
  }

  return {
    by,
    isRequired: signer !== null,
    obstacle: by === 'server' ? null : whyCannotSign(wallet, signer),
    open: (subject) =>
      write('POST', 'tickets', {
        desk,
        body: { ...subject, wallet: by === 'wallet' ? (wallet.address ?? undefined) : undefined },
      }),
    async send(ticket) {
      const body = { signatures: await sign(ticket) }
      const reply = write<{ orders: OrderView[] }>('POST', `tickets/${ticket.id}/submit`, { desk, body })
      return (await reply.finally(() => refresh(desk))).orders
    },
    discard,
  }
}
