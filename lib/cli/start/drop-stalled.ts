import type { IncomingMessage, ServerResponse } from 'node:http'

/** Node waits this long once more if part of the last write got out. */
const STALL_MS = 30_000

/**
 * Cuts off an event stream whose reader has stopped taking it, which frees its place and the system's buffers. A route
 * cannot: its reply does not end while a write is waiting.
 */
export function dropIfStalled({ url = '' }: IncomingMessage, response: ServerResponse, stallMs = STALL_MS): void {
  if (!/^\/api\/stream(\?|$)/.test(url)) return
  response.setTimeout(stallMs, () => {
    if (response.socket?.writableLength) response.socket.resetAndDestroy()
  })
}
