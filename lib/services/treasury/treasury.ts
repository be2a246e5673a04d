import { selectPositions, selectWallets } from '@/db/queries/uniswap'
import { messageOf } from '@/lib/core/errors'
import type { ChainId } from '@/lib/core/uniswap'
import { inTime } from '@/lib/core/words'
import { within } from '@/lib/engine/host/within'
import { callEngine, readDatabase, readDesk } from '@/lib/services/engine'
import { getTower } from '@/lib/services/tower'
import { readHoldings, viewUnread } from '@/lib/services/uniswap/holdings'
import type { TreasuryPart, TreasuryView } from '@/lib/views/treasury'
import { deskParts, viewTreasury } from '@/lib/views/treasury-parts'
import { unreadPart, walletParts } from './wallet-parts'

/** A node that answers each of many requests just in time must not hold up the total either. */
const CHAIN_WAIT_MS = 10_000

async function readChain(desk: string, chainId: ChainId): Promise<TreasuryPart[]> {
  const holdings = await readHoldings(desk, chainId)
  // Read now, since a trade between the two readings would move the cash and not the balance.
  const all = await callEngine('listDesks', null)
  return holdings.flatMap((held) => walletParts(held, { id: desk, all }))
}

async function readWallets(desk: string, waitMs: number): Promise<TreasuryPart[]> {
  const [wallets, open] = await Promise.all([
    readDesk(desk, (db) => selectWallets(db, desk)),
    readDatabase((db) => selectPositions(db, desk, { state: 'open' })),
  ])
  const chains = [...new Set(wallets.map(({ chainId }) => chainId))].map((chainId) => {
    const unread = (problem: string): TreasuryPart[] =>
      wallets
        .filter((wallet) => wallet.chainId === chainId)
        .flatMap((wallet) => walletParts(viewUnread(wallet, open, problem), { id: desk, all: [] }))
    const reading = readChain(desk, chainId).catch((error) => unread(messageOf(error)))
    return within(waitMs, reading, unread(`Its node did not finish answering within ${inTime(waitMs)}.`))
  })
  return (await Promise.all(chains)).flat()
}

/** It contacts only the nodes of chains on which the desk follows a wallet, and fails only if the desk cannot be read. */
export async function getTreasury(desk: string, waitMs = CHAIN_WAIT_MS): Promise<TreasuryView> {
  const held = await readWallets(desk, waitMs).catch((error): TreasuryPart[] => {
    const tokens = unreadPart(null, null, `The followed wallets cannot be listed. ${messageOf(error)}`)
    return [tokens, { ...tokens, id: 'liquidity', kind: 'liquidity', label: 'Liquidity' }]
  })
  return viewTreasury([...deskParts(await getTower(desk)), ...held])
}
