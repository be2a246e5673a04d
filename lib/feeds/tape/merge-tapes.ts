import type { DeskEvent } from '@/lib/core/events'
import type { Playable, Reading } from './read-tape'

interface Cursor {
  readonly batches: AsyncGenerator<DeskEvent[]>
  events: DeskEvent[]
}

/** False when the tape has ended. */
async function refill(cursor: Cursor): Promise<boolean> {
  while (cursor.events.length === 0) {
    const next = await cursor.batches.next()
    if (next.done) return false
    cursor.events = next.value
  }
  return true
}

const head = (cursor: Cursor): number => cursor.events[0]?.t ?? Number.POSITIVE_INFINITY

/** The events of several tapes in order of time. Of two at one moment, the earlier tape's comes first. */
export async function* mergeTapes(tapes: readonly Playable[], reading?: Reading): AsyncGenerator<DeskEvent[]> {
  const cursors: Cursor[] = []
  for (const tape of tapes) {
    const cursor = { batches: tape.batches(reading), events: [] }
    if (await refill(cursor)) cursors.push(cursor)
  }
  while (cursors.length > 0) {
    const first = cursors.reduce((best, cursor) => (head(cursor) < head(best) ? cursor : best))
    const index = cursors.indexOf(first)
    // Times are whole milliseconds, so an earlier tape wins a tie by one.
    const limits = cursors.map((other, at) =>
      at === index ? Number.POSITIVE_INFINITY : head(other) - Number(at < index),
    )
    const until = Math.min(...limits)
    const beyond = until === Number.POSITIVE_INFINITY ? -1 : first.events.findIndex((event) => event.t > until)
    yield first.events.splice(0, beyond < 0 ? first.events.length : beyond)
    if (!(await refill(first))) cursors.splice(index, 1)
  }
}
