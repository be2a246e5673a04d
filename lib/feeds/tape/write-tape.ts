import type { DeskEvent } from '@/lib/core/events'
import type { TapeHeader } from './format'
import { TapeWriter } from './tape-writer'

export const EVENTS_A_BATCH = 1000

/** Writes a new file, as fast as the disk takes it. The caller removes what a failure leaves. */
export async function writeTape(
  path: string,
  header: TapeHeader,
  batches: Iterable<DeskEvent[]> | AsyncIterable<DeskEvent[]>,
): Promise<void> {
  const writer = new TapeWriter(path, header)
  try {
    for await (const batch of batches) {
      writer.write(batch)
      await writer.drained()
    }
  } finally {
    await writer.close()
  }
}
