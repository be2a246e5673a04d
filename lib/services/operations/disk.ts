import { lstat, readdir, statfs } from 'node:fs/promises'
import { join } from 'node:path'
import type { Condition } from '@/lib/core/alert'
import type { Env } from '@/lib/core/settings'
import { inBytes } from '@/lib/core/words'
import { within } from '@/lib/engine/host/within'
import type { StorageView } from '@/lib/views/storage'
import { readStorageSettings } from './settings'

const PATIENCE_MS = 2000
const SIZES_FRESH_MS = 15_000
/** Below this share of the setting the alert is urgent. */
const URGENT_SHARE = 0.25

export const FOLDERS = ['postgres', 'recordings', 'tapes', 'lab', 'strategies'] as const
type FolderSizes = Record<(typeof FOLDERS)[number], number>

let measured: { dataDir: string; at: number; sizes: Promise<FolderSizes> } | undefined

/** The disk of the data folder. Null when there is no such folder. */
export async function readDisk(env: Env): Promise<StorageView['disk']> {
  const { TOWER_DATA_DIR: dataDir } = env
  const found = dataDir ? await within(PATIENCE_MS, statfs(dataDir), null).catch(() => null) : null
  if (!found) return null
  const { lowDiskBytes } = readStorageSettings(env)
  return { freeBytes: found.bavail * found.bsize, totalBytes: found.blocks * found.bsize, lowBytes: lowDiskBytes }
}

/** Links are not followed, and a file that goes away meanwhile counts as nothing. */
async function sizeOf(path: string): Promise<number> {
  const found = await lstat(path).catch(() => null)
  if (!found?.isDirectory()) return found?.size ?? 0
  let bytes = 0
  for (const name of await readdir(path).catch(() => [])) bytes += await sizeOf(join(path, name))
  return bytes
}

/** A walk takes a call for each file, so its result serves everyone for a while. */
export function readFolderSizes(dataDir: string): Promise<FolderSizes> {
  if (measured?.dataDir !== dataDir || performance.now() - measured.at > SIZES_FRESH_MS) {
    const sizes = Promise.all(FOLDERS.map(async (name) => [name, await sizeOf(join(dataDir, name))]))
    measured = { dataDir, at: performance.now(), sizes: sizes.then(Object.fromEntries) }
  }
  return measured.sizes
}

/** A full disk takes the outbox with it, so the time to tell is before. */
export function diskConditions(disk: StorageView['disk']): Condition[] {
  if (!disk) return []
  const { freeBytes, totalBytes, lowBytes } = disk
  const left = `${inBytes(freeBytes)} of ${inBytes(totalBytes)} is free.`
  const body = `${left} On a full disk recording stops. If the database is on it, so do entries and alerts.`
  const shared = { kind: 'disk', body, link: '/settings#storage', afterMs: 0, calmMs: 60_000 } as const
  const low = { name: 'disk low', title: 'The disk is running low', over: 'The disk has room again' }
  const full = { name: 'disk full', title: 'The disk is nearly full', over: 'The disk is no longer nearly full' }
  return [
    ...(freeBytes < lowBytes ? [{ ...shared, ...low, severity: 'warning' as const }] : []),
    ...(freeBytes < lowBytes * URGENT_SHARE ? [{ ...shared, ...full, severity: 'urgent' as const }] : []),
  ]
}
