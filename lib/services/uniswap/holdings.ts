import { parseUnits } from 'viem'
import { type PositionRow, selectPositions, selectWallets, type WalletRow } from '@/db/queries/uniswap'
import type { ChainId, Token } from '@/lib/core/uniswap'
import { readDatabase, readDesk } from '@/lib/services/engine'
import { CHAINS } from '@/lib/venues/uniswap/chains'
import { Prices } from '@/lib/venues/uniswap/prices'
import type { Snapshot } from '@/lib/venues/uniswap/snapshot'
import { readBalance } from '@/lib/venues/uniswap/tokens'
import type { WalletHoldingsView } from '@/lib/views/uniswap'
import { tokensOf } from './amounts'
import { byChain, problemOf, snapshotOf } from './on-chain'
import { storedView, viewPosition } from './positions'
import { tokensAt } from './tokens'
import { walletViewOf } from './wallets'
import { appraise, dollarsOf, unvalued } from './worth'

type Parts = Pick<WalletHoldingsView, 'tokens' | 'positions' | 'problem'>

async function readHolding(
  at: Snapshot,
  prices: Prices,
  { address }: WalletRow,
  token: Token,
): Promise<Parts['tokens']> {
  const units = await readBalance(at, token.address, address).catch(problemOf)
  if (typeof units === 'string') return [{ token, amount: null, ...unvalued(units) }]
  if (units === 0n) return []
  const valued = await appraise(prices, [[token, units]]).catch((error) => unvalued(problemOf(error)))
  return [{ token, amount: tokensOf(units, token), ...valued }]
}

function ownedBy({ chainId, address }: WalletRow, rows: readonly PositionRow[]): PositionRow[] {
  return rows.filter((row) => row.chainId === chainId && row.owner === address)
}

function viewOf(wallet: WalletRow, parts: Parts): WalletHoldingsView {
  const values = [...parts.tokens, ...parts.positions].map(({ usd }) => usd)
  const isWhole = parts.problem === null && values.every((usd) => usd !== null)
  const usd = isWhole ? dollarsOf(values.reduce((total, part) => total + parseUnits(part, 6), 0n)) : null
  return { ...walletViewOf(wallet), chainName: CHAINS[wallet.chainId].name, ...parts, usd }
}

/** Its positions are known without the node, and must not look like none. `open` may hold those of other wallets. */
export function viewUnread(wallet: WalletRow, open: readonly PositionRow[], problem: string): WalletHoldingsView {
  return viewOf(wallet, {
    tokens: [],
    positions: ownedBy(wallet, open).map((row) => storedView(row, problem)),
    problem,
  })
}

async function readChain(desk: string, chainId: ChainId, wallets: WalletRow[]): Promise<WalletHoldingsView[]> {
  const [known, open, at] = await Promise.all([
    tokensAt({ desk, chainId }),
    readDatabase((db) => selectPositions(db, desk, { chainId, state: 'open' })),
    snapshotOf(chainId).catch(problemOf),
  ])
  if (typeof at === 'string') return wallets.map((wallet) => viewUnread(wallet, open, at))
  const prices = new Prices(at)
  return Promise.all(
    wallets.map(async (wallet) => {
      const [tokens, positions] = await Promise.all([
        Promise.all(known.map((token) => readHolding(at, prices, wallet, token))),
        Promise.all(ownedBy(wallet, open).map((row) => viewPosition(at, prices, row))),
      ])
      const stillOpen = positions.filter(({ state }) => state === 'open')
      return viewOf(wallet, { tokens: tokens.flat(), positions: stillOpen, problem: null })
    }),
  )
}

/** The tokens and open positions of each wallet that a desk follows. Only those wallets' chains are contacted. */
export async function readHoldings(desk: string, chainId?: ChainId): Promise<WalletHoldingsView[]> {
  const wallets = await readDesk(desk, (db) => selectWallets(db, desk, chainId))
  return byChain(wallets, (id, onChain) => readChain(desk, id, onChain))
}
