import { type Env, readWholeNumber } from '@/lib/core/settings'

/** 0 days is for ever. */
export interface StorageSettings {
  readonly decisionDays: number
  readonly equityDays: number
  readonly recordingDays: number
  /** Less free disk than this raises an alert. */
  readonly lowDiskBytes: number
}

export function readStorageSettings(env: Env): StorageSettings {
  const days = (name: string, usual: number): number => readWholeNumber(env, name, { least: 0, most: 36_500, usual })
  return {
    decisionDays: days('TOWER_KEEP_DECISIONS_DAYS', 30),
    equityDays: days('TOWER_KEEP_EQUITY_DAYS', 7),
    recordingDays: days('TOWER_KEEP_RECORDINGS_DAYS', 0),
    lowDiskBytes: readWholeNumber(env, 'TOWER_LOW_DISK_MB', { least: 0, most: 10_000_000, usual: 2000 }) * 1_000_000,
  }
}
