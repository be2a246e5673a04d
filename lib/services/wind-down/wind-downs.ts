import { findWindDown, type StoredWindDown, selectWindDowns } from '@/db/queries/wind-downs'
import { TowerError } from '@/lib/core/errors'
import { noWindDown, type WindDown, type WindDownTerms } from '@/lib/core/wind-down'
import type { WindDownRequest } from '@/lib/engine/wind-down/wind-downs'
import { type Caller, callEngine, readDatabase } from '@/lib/services/engine'
import { readId } from '@/lib/services/ids'
import { type Paging, pageOf, sliceOf } from '@/lib/services/paging'
import type { Page } from '@/lib/views/tower'
import type { WindDownPreview, WindDownView } from '@/lib/views/wind-down'
import { viewWindDown, type WindDownRecord } from '@/lib/views/wind-down-view'
import { finishWindDown } from './finish'
import { previewParked } from './liquidity'

const UNLISTED = 'The database is away, so the desk’s Uniswap positions cannot be listed.'

const onDesk = (windDown: WindDown): WindDownRecord => ({ windDown, liquidity: null, reportedAt: null })

async function requireStored(desk: string, id: string): Promise<StoredWindDown> {
  const key = { desk, id: readId('wind-down', id) }
  const stored = await readDatabase((db) => findWindDown(db, key))
  if (!stored) throw noWindDown(id)
  return stored
}

async function ask(desk: string, request: WindDownRequest): Promise<WindDownView> {
  const { windDown, around } = await callEngine('askWindDown', { desk, request })
  return viewWindDown(onDesk(windDown as WindDown), around)
}

export async function previewWindDown(desk: string, terms: WindDownTerms): Promise<WindDownPreview> {
  await callEngine('checkDesk', { desk })
  // A node may take seconds, so the books are read after it.
  const parked = terms.strategy === null ? await previewParked(desk) : []
  const preview = await callEngine('previewWindDown', { desk, terms })
  if (!parked) return { ...preview, liquidity: [], warnings: [...preview.warnings, UNLISTED] }
  return { ...preview, liquidity: parked.map(({ state, returned, recovered, ...position }) => position) }
}

export function startWindDown({ desk, actor }: Caller, terms: WindDownTerms): Promise<WindDownView> {
  return ask(desk, { kind: 'start', actor, terms })
}

export async function listWindDowns(desk: string, query: Paging & { state?: 'open' }): Promise<Page<WindDownView>> {
  const around = await callEngine('getWindDowns', { desk })
  const filter = { desk, ...sliceOf(query), openOr: query.state && around.holding }
  const rows = await readDatabase((db) => selectWindDowns(db, filter)).catch((error) => {
    if (!query.state) throw error
    return null
  })
  // A wind-down goes on while the database is away, and must stay in sight to be stopped.
  if (!rows) return { data: around.running.map((one) => viewWindDown(onDesk(one), around)).reverse(), next: null }
  const { data, next } = pageOf(rows, query, ({ id }) => id)
  const views = data.map((stored) => {
    const running = stored.ended ? undefined : around.running.find(({ id }) => id === stored.id)
    return viewWindDown(running ? onDesk(running) : stored, around)
  })
  return { data: views.filter(({ endedAt, holdsEntries }) => !query.state || endedAt === null || holdsEntries), next }
}

export async function getWindDown(desk: string, id: string): Promise<WindDownView> {
  const around = await callEngine('getWindDowns', { desk })
  const running = around.running.find((windDown) => String(windDown.id) === id)
  return viewWindDown(running ? onDesk(running) : await requireStored(desk, id), around)
}

export function escalateWindDown({ desk, actor }: Caller, id: string, floorPercent?: number): Promise<WindDownView> {
  return ask(desk, { kind: 'escalate', actor, id: readId('wind-down', id), floorPercent })
}

/** Once the desk has done its part, either of these ends the wait for the liquidity. */
export async function cutWindDown({ desk, actor }: Caller, id: string, kind: 'stop' | 'skip'): Promise<WindDownView> {
  try {
    return await ask(desk, { kind, actor, id: readId('wind-down', id) })
  } catch (error) {
    const hasEnded = error instanceof TowerError && error.code === 'WIND_DOWN_ENDED'
    if (!hasEnded || (await getWindDown(desk, id)).step !== 'liquidity') throw error
    await finishWindDown(await requireStored(desk, id), Date.now(), actor)
    return getWindDown(desk, id)
  }
}

export async function resumeAfterWindDown({ desk, actor }: Caller, id: string): Promise<WindDownView> {
  await callEngine('askWindDown', { desk, request: { kind: 'resume', actor, id: readId('wind-down', id) } })
  return getWindDown(desk, id)
}
