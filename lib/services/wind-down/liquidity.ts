import { selectPositions } from '@/db/queries/uniswap'
import type { LiquidityStep, ParkedPosition } from '@/lib/core/wind-down'
import { within } from '@/lib/engine/host/within'
import { readDatabase } from '@/lib/services/engine'
import { idOf } from '@/lib/services/uniswap/ids'
import { listPositions, storedView, viewPositions } from '@/lib/services/uniswap/positions'
import { readProceeds } from '@/lib/services/uniswap/proceeds'
import { CHAINS } from '@/lib/venues/uniswap/chains'
import type { LiquidityPositionView } from '@/lib/views/uniswap'

const PREVIEW_PATIENCE_MS = 3000
/** A read of the chain may see a close a moment before the page has given its hash. */
const AWAITING_RECEIPT = 'It has been closed. Waiting for the receipt.'

function parkedOf({ id, chainId, token0, token1, owner, usd, problem }: LiquidityPositionView): ParkedPosition {
  const label = `${token0.symbol} / ${token1.symbol} on ${CHAINS[chainId].name}`
  return { id, label, owner, expected: usd, note: problem, state: 'waiting', returned: [], recovered: null }
}

/** The desk's open Uniswap positions. With none, no node is asked. */
async function readParked(desk: string): Promise<ParkedPosition[]> {
  return (await listPositions(desk, { state: 'open' })).map(parkedOf)
}

/** Someone in a hurry is waiting, so a slow node costs only the values. Null when not even the list can be read. */
export async function previewParked(desk: string): Promise<ParkedPosition[] | null> {
  const listing = readDatabase((db) => selectPositions(db, desk, { state: 'open' })).catch(() => null)
  const stored = await within(PREVIEW_PATIENCE_MS, listing, null)
  if (!stored) return null
  const unread = stored.map((row) => parkedOf(storedView(row, 'Its chain’s node has not answered.')))
  const reading = viewPositions(stored).then(
    (views) => views.filter(({ state }) => state === 'open').map(parkedOf),
    () => unread,
  )
  return within(PREVIEW_PATIENCE_MS, reading, unread)
}

/** What became of one that is no longer open. */
async function readEnding(desk: string, known: ParkedPosition, now: number): Promise<ParkedPosition> {
  const rows = await readDatabase((db) => selectPositions(db, desk, {}))
  const row = rows.find(({ chainId, tokenId }) => idOf(chainId, tokenId) === known.id)
  if (!row) return { ...known, state: 'left', note: 'It was taken off the desk’s list, and may still be open.' }
  if (row.state === 'transferred') return { ...known, state: 'left', note: row.note }
  const paid = await readProceeds(desk, known.id, now)
  if (paid) return { ...known, state: 'closed', note: paid.problem, returned: paid.returned, recovered: paid.usd }
  return known.note === AWAITING_RECEIPT ? skipParked(known) : { ...known, note: AWAITING_RECEIPT }
}

/** The step's positions as they are now. Each keeps the first value that could be read as what it should bring. */
export async function followParked(desk: string, step: LiquidityStep | null, now: number): Promise<ParkedPosition[]> {
  const open = await readParked(desk)
  if (!step) return open
  const followed = step.positions.map((known) => {
    if (known.state !== 'waiting') return known
    const current = open.find(({ id }) => id === known.id)
    if (!current) return readEnding(desk, known, now)
    return known.expected === null ? current : known
  })
  return Promise.all(followed)
}

/** Its last word, when nobody waits for it any longer. */
export function skipParked(known: ParkedPosition): ParkedPosition {
  if (known.state !== 'waiting') return known
  if (known.note !== AWAITING_RECEIPT) return { ...known, state: 'left' }
  return { ...known, state: 'closed', note: 'The tower has no receipt of its close, so what it returned is not known.' }
}
