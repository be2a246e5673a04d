import { selectSizes, type TableSize } from '@/db/queries/sizes'
import { counted, inBytes } from '@/lib/core/words'
import { recordingSettings } from '@/lib/feeds/tape/recordings'
import { readDatabase } from '@/lib/services/engine'
import { probe } from '@/lib/services/probe'
import type { StorageView } from '@/lib/views/storage'
import { FOLDERS, readDisk, readFolderSizes } from './disk'
import { lastPrunedAt } from './retention'
import { readStorageSettings, type StorageSettings } from './settings'

const FOR_GOOD = 'For good'
const BY_HAND = 'Until you delete them'

type Parts = NonNullable<StorageView['database']>['parts']

const forDays = (days: number, then: string): string => (days === 0 ? FOR_GOOD : `${counted(days, 'day')}${then}`)

/** A table belongs to the first kind that matches its name. */
function kindsOf({ decisionDays, equityDays }: StorageSettings): [id: string, name: string, RegExp, kept: string][] {
  const money =
    /^(orders|order_requests|fills|trades|ledger_entries|(leveraged_)?positions|accounts|sequences|wind_downs|uniswap_.*)$/
  const unfilled = decisionDays > 0 ? `; paper orders with no fill ${counted(decisionDays, 'day')}` : ''
  return [
    ['money', 'Orders, fills, trades and ledger', money, FOR_GOOD + unfilled],
    ['decisions', 'Decisions', /^decision/, forDays(decisionDays, '; those behind real orders for good')],
    ['equity', 'Equity points', /^equity_/, forDays(equityDays, ', then each hour’s peaks, lows and close')],
    ['markets', 'Markets', /^markets$/, forDays(decisionDays, ' after resolving; traded ones for good')],
    ['lab', 'Lab runs and drafts', /^(lab_|draft)/, BY_HAND],
    ['alerts', 'Alerts, outbox and audit log', /^(alerts|deliveries|approvals|audit_log)$/, 'The newest of each kind'],
    ['intel', 'Intel and advisor', /^(crypto_|macro_|tracked_|wallet_|advisor_|model_calls)/, 'Each by its own limit'],
    ['other', 'Desks, configs and the rest', /./, FOR_GOOD],
  ]
}

function partsOf(tables: readonly TableSize[], settings: StorageSettings): Parts {
  const kinds = kindsOf(settings)
  return kinds.map(([id, name, , kept]) => {
    const own = tables.filter((table) => kinds.find(([, , pattern]) => pattern.test(table.name))?.[0] === id)
    const total = (of: 'bytes' | 'rows'): number => own.reduce((sum, table) => sum + table[of], 0)
    return { id, name, kept, bytes: total('bytes'), rows: total('rows') }
  })
}

async function readStored(settings: StorageSettings): Promise<StorageView['database']> {
  const { bytes, tables } = await readDatabase(selectSizes)
  return { bytes, prunedAt: await lastPrunedAt(), parts: partsOf(tables, settings) }
}

async function readFolders(dataDir: string, { recordingDays }: StorageSettings): Promise<StorageView['folders']> {
  const sizes = await readFolderSizes(dataDir)
  const cap = `The newest ${inBytes(recordingSettings(dataDir, process.env).capBytes)}`
  const about = {
    postgres: { name: 'Embedded Postgres', kept: 'The database, with its write-ahead log' },
    recordings: { name: 'Recordings', kept: recordingDays > 0 ? `${cap}, for ${counted(recordingDays, 'day')}` : cap },
    tapes: { name: 'Your tapes', kept: BY_HAND },
    lab: { name: 'The lab’s working files', kept: 'While a run needs them' },
    strategies: { name: 'Your strategies', kept: BY_HAND },
  }
  return FOLDERS.filter((id) => id !== 'postgres' || sizes[id] > 0).map((id) => ({
    id,
    ...about[id],
    bytes: sizes[id],
  }))
}

/** Answers without the database too, since a full disk is when it is wanted most. */
export async function getStorage(): Promise<StorageView> {
  const settings = readStorageSettings(process.env)
  const dataDir = process.env.TOWER_DATA_DIR
  const [disk, database, folders] = await Promise.all([
    readDisk(process.env),
    probe(readStored(settings)),
    dataDir ? probe(readFolders(dataDir, settings)) : null,
  ])
  return { disk, database, folders: folders ?? [] }
}
