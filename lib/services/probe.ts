import { within } from '@/lib/engine/host/within'

const PATIENCE_MS = 3000

/** Null when the work fails or takes long. For routes that must answer while a part of the tower is down. */
export function probe<Value>(work: Promise<Value>): Promise<Value | null> {
  return within(PATIENCE_MS, work, null).catch(() => null)
}
