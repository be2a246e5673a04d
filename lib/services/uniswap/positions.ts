import type { Database } from '@/db/connect'
import {
  deletePosition,
  endPosition,
  insertTokens,
  insertWallet,
  type PositionFilter,
  type PositionRow,
  selectPositions,
  selectWallets,
  upsertPosition,
} from '@/db/queries/uniswap'
import type { Address } from '@/lib/core/access'
import { quote, TowerError } from '@/lib/core/errors'
import type { ChainId } from '@/lib/core/uniswap'
import { readDatabase, readDesk } from '@/lib/services/engine'
import { isInRange } from '@/lib/venues/uniswap/math'
import { readPair } from '@/lib/venues/uniswap/pools'
import { type LivePosition, readPosition } from '@/lib/venues/uniswap/positions'
import { Prices } from '@/lib/venues/uniswap/prices'
import type { Snapshot } from '@/lib/venues/uniswap/snapshot'
import type { LiquidityPositionView } from '@/lib/views/uniswap'
import { tokensOf } from './amounts'
import { idOf, readPositionId } from './ids'
import { byChain, onChain, problemOf, snapshotOf } from './on-chain'
import { hookViewOf, priceOf, rangePrices } from './pools'
import { appraise } from './worth'

interface Import {
  readonly chainId: ChainId
  readonly tokenId: bigint
  readonly owner?: Address
}

/** What is known without the node. */
export function storedView(row: PositionRow, problem: string | null = null): LiquidityPositionView {
  const { chainId, tokenId, owner, state, note, pool: key, token0, token1, tickLower, tickUpper, addedAt } = row
  return {
    id: idOf(chainId, tokenId),
    tokenId: String(tokenId),
    ...{ chainId, owner, state, note, key, token0, token1, tickLower, tickUpper, addedAt },
    hook: hookViewOf(key),
    ...rangePrices(row, row),
    now: null,
    usd: null,
    feesUsd: null,
    pricedBy: null,
    problem,
  }
}

async function liveView(row: PositionRow, live: LivePosition, prices: Prices): Promise<LiquidityPositionView> {
  const { token0, token1 } = row
  const { tick, amounts, fees } = live
  const [whole, earned] = await Promise.all([
    appraise(prices, [
      [token0, amounts[0] + fees[0]],
      [token1, amounts[1] + fees[1]],
    ]),
    appraise(prices, [
      [token0, fees[0]],
      [token1, fees[1]],
    ]),
  ])
  const now = {
    tick,
    price: priceOf(row, live.sqrtPrice),
    inRange: isInRange(row, tick),
    liquidity: String(live.liquidity),
    amount0: tokensOf(amounts[0], token0),
    amount1: tokensOf(amounts[1], token1),
    fees0: tokensOf(fees[0], token0),
    fees1: tokensOf(fees[1], token1),
  }
  return { ...storedView(row), now, ...whole, feesUsd: earned.usd }
}

/** Reads an open position, and stores it if it has ended elsewhere. */
export async function viewPosition(at: Snapshot, prices: Prices, row: PositionRow): Promise<LiquidityPositionView> {
  if (row.state !== 'open') return storedView(row)
  if (at.block.number < row.openAt)
    return storedView(row, `${at.chain.name}’s node has not caught up with this position.`)
  try {
    const live = await readPosition(at, row.tokenId)
    if (live && live.liquidity > 0n && live.owner === row.owner) return await liveView(row, live, prices)
    const ended: PositionRow = live?.liquidity
      ? { ...row, state: 'transferred', note: `It was transferred to ${live.owner}.` }
      : { ...row, state: 'closed', note: 'It was closed outside the tower.' }
    await readDatabase((db) => endPosition(db, ended))
    return storedView(ended)
  } catch (error) {
    return storedView(row, problemOf(error))
  }
}

/** Asks only the nodes of chains that have an open one. */
export function viewPositions(stored: readonly PositionRow[]): Promise<LiquidityPositionView[]> {
  return byChain(stored, async (chainId, rows) => {
    const at = rows.some(({ state }) => state === 'open') ? await snapshotOf(chainId).catch(problemOf) : ''
    if (typeof at === 'string') return rows.map((row) => storedView(row, row.state === 'open' ? at : null))
    const prices = new Prices(at)
    return Promise.all(rows.map((row) => viewPosition(at, prices, row)))
  })
}

export async function listPositions(desk: string, filter: PositionFilter): Promise<LiquidityPositionView[]> {
  const views = await viewPositions(await readDesk(desk, (db) => selectPositions(db, desk, filter)))
  return views.filter(({ state }) => state === (filter.state ?? state))
}

export async function requireOwned(at: Snapshot, tokenId: bigint, owners: readonly Address[]): Promise<LivePosition> {
  const position = await readPosition(at, tokenId)
  if (!position || position.liquidity === 0n) {
    const message = `${at.chain.name} has no open position ${tokenId}. It was closed, or never opened.`
    throw new TowerError('not-found', 'POSITION_NOT_OPEN', message)
  }
  if (owners.includes(position.owner)) return position
  throw new TowerError('refused', 'NOT_OWNER', `Position ${tokenId} belongs to another wallet, ${position.owner}.`)
}

/** Its wallet and tokens count from now on too. Gives nothing if another desk holds it. */
export async function keepPosition(
  db: Database,
  position: Omit<PositionRow, 'state' | 'note'>,
): Promise<PositionRow | undefined> {
  const row = await upsertPosition(db, { ...position, state: 'open', note: null })
  if (!row) return undefined
  await insertWallet(db, { desk: row.desk, chainId: row.chainId, address: row.owner, addedAt: position.addedAt })
  await insertTokens(db, row, [row.token0, row.token1])
  return row
}

/** It must be the named wallet's or a followed one's, so that a mistyped id cannot count a stranger's funds. */
export async function importPosition(
  desk: string,
  { chainId, tokenId, owner }: Import,
  now: number,
): Promise<LiquidityPositionView> {
  const followed = await readDesk(desk, (db) => selectWallets(db, desk, chainId))
  return onChain(chainId, async (at) => {
    const live = await requireOwned(at, tokenId, owner ? [owner] : followed.map(({ address }) => address))
    const { key: pool, tickLower, tickUpper } = live
    const terms = { owner: live.owner, pool, ...(await readPair(at, pool)), tickLower, tickUpper }
    const position = { desk, chainId, tokenId, ...terms, openAt: at.block.number, addedAt: now }
    const row = await readDatabase((db) => db.transaction((tx) => keepPosition(tx, position)))
    if (!row)
      throw new TowerError('conflict', 'OTHER_DESK', `Another desk holds position ${tokenId}. Forget it there first.`)
    return viewPosition(at, new Prices(at), row)
  })
}

/** It stays on the chain. */
export async function forgetPosition(desk: string, id: string): Promise<void> {
  const key = readPositionId(id)
  const found = await readDesk(desk, async (db) => key && deletePosition(db, desk, key))
  if (!found) throw new TowerError('not-found', 'POSITION_NOT_FOUND', `This desk has no position ${quote(id)}.`)
}
