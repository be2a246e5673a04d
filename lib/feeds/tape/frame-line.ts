import type { FrameEvent } from '@/lib/core/events'
import { VENUES } from '@/lib/core/venues'
import { ParsedFrame } from '@/lib/venues/frames'
import { marketDataFor } from '@/lib/venues/registry'

/** As a recording writes it. A time of 14 digits at most is one that a tape may hold. */
const HEAD = /^\{"t":([1-9]\d{0,13}),"type":"frame","feed":"([a-z]+)","data":/

/** The frame on a line, already parsed, if its venue has a short cut for it. Null leaves the line to `readEvent`. */
export function readFrameLine(line: string): FrameEvent | null {
  const head = HEAD.exec(line)
  // Our own copy of the name is quicker to compare and look up than one cut from the line.
  const feed = head && VENUES.find((venue) => venue === head[2])
  if (!feed || !line.endsWith('}')) return null
  const updates = marketDataFor(feed)?.readText?.(line, head[0].length, line.length - 1)
  return updates ? { t: Number(head[1]), type: 'frame', feed, data: new ParsedFrame(updates) } : null
}
