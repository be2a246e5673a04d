import type { DeskEvent } from '@/lib/core/events'
import { toPrice } from '@/lib/core/money'
import { withFeeRate } from '@/lib/engine/backtest/run-backtest'
import { mergeTapes } from '@/lib/feeds/tape/merge-tapes'
import type { Playable } from '@/lib/feeds/tape/read-tape'
import { FrameError, ParsedFrame } from '@/lib/venues/frames'
import { marketDataFor } from '@/lib/venues/registry'

/** A frame that cannot be read is left as it is, so that each desk meets the fault. */
function parsed(event: DeskEvent): DeskEvent {
  if (event.type !== 'frame' || event.data instanceof ParsedFrame) return event
  const { t, type, feed, data } = event
  try {
    const updates = marketDataFor(feed)?.parseFrame(data)
    return updates ? { t, type, feed, data: new ParsedFrame(updates) } : event
  } catch (error) {
    if (error instanceof FrameError) return event
    throw error
  }
}

/** The tapes' events, read and parsed once for any number of desks. What a recorded desk did is left out. */
export async function* sharedEvents(tapes: readonly Playable[], feeRate: string | null): AsyncGenerator<DeskEvent[]> {
  const rate = feeRate === null ? undefined : toPrice(feeRate)
  for await (const events of mergeTapes(tapes, { forDesks: true }))
    yield events.filter(({ type }) => type !== 'desk').map((event) => parsed(withFeeRate(event, rate)))
}
