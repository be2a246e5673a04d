import type { ChangedView, TowerView } from '@/lib/views/tower'
import { narrowTower, type Only } from './access/sight'
import { DeskFrames, type Frame } from './desk-frames'
import { getTower } from './tower'

/** A desk that stands still is repeated this often, so that a silent stream means a lost one. */
const REPEAT_MS = 1000

const encoded = new WeakMap<Frame, Map<string, Buffer>>()

function encode(event: 'live' | 'changed', data: TowerView | ChangedView): Buffer {
  return Buffer.from(`event: ${event}\ndata: ${JSON.stringify(data)}\n\n`)
}

/** All readers who are due the same event of a frame are sent the same bytes. */
function onceFor(frame: Frame, name: string, make: () => Buffer): Buffer {
  const events = encoded.get(frame) ?? new Map<string, Buffer>()
  const event = events.get(name) ?? make()
  encoded.set(frame, events.set(name, event))
  return event
}

/**
 * A desk's server-sent events. Nothing queues up for a slow reader: when it asks again it gets the present, and all
 * topics that it missed.
 */
export async function* watchDesk(desk: string, signal: AbortSignal, only?: Only): AsyncGenerator<Uint8Array> {
  const frames = DeskFrames.join(desk)
  try {
    let told = frames.made
    // Not a shared frame, which could be older than a change that this reader has just made.
    let sent = { live: encode('live', narrowTower(only, await getTower(desk))), at: performance.now() }
    let seen = frames.asked
    yield sent.live
    while (!signal.aborted) {
      const frame = await frames.after(seen)
      const live = onceFor(frame, `live ${only}`, () => encode('live', narrowTower(only, frame.tower)))
      if (!live.equals(sent.live) || performance.now() - sent.at >= REPEAT_MS) {
        sent = { live, at: performance.now() }
        yield live
      }
      const topics = [...frame.changedIn].flatMap(([topic, number]) => (number > told ? topic : []))
      if (topics.length > 0) yield onceFor(frame, `changed ${told}`, () => encode('changed', { topics }))
      told = frame.number
      seen = frame.number
    }
  } finally {
    frames.leave()
  }
}
