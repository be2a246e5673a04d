import { WebSocket } from 'ws'
import type { Timing } from './accounts'

const LARGEST_FRAME = 4 * 2 ** 20
const SILENT_PINGS = 3

interface Options {
  readonly url: string
  readonly headers?: Record<string, string>
  readonly timing: Timing
  readonly signal: AbortSignal
  /** Asks for a sign of life, in the venue's way. */
  ping(socket: WebSocket): void
  heard(text: string): void
}

export interface WatchedSocket {
  readonly socket: WebSocket
  /** Why it closed, to follow the stream's name. In our own words: the venue's may echo a key. */
  readonly closed: Promise<string>
  /** The first reason stands, and nothing more is heard. */
  end(reason: string): void
  /** Notes a sign of life other than a message. False once it is ending. */
  keepAlive(): boolean
}

/** One connection, which is pinged, and ended when it falls silent or at the signal. */
export function watchSocket({ url, headers, timing, signal, ping, heard }: Options): WatchedSocket {
  const socket = new WebSocket(url, {
    headers,
    maxPayload: LARGEST_FRAME,
    perMessageDeflate: false,
    handshakeTimeout: timing.timeoutMs,
  })
  let cause: string | undefined
  const end = (reason: string): void => {
    cause ??= reason
    socket.terminate()
  }
  const stop = (): void => end('was stopped')
  const silence = setTimeout(end, SILENT_PINGS * timing.pingMs, 'fell silent')
  const pings = setInterval(() => socket.readyState === WebSocket.OPEN && ping(socket), timing.pingMs)
  const keepAlive = (): boolean => {
    if (!cause) silence.refresh()
    return !cause
  }
  signal.addEventListener('abort', stop)
  socket.on('message', (bytes) => keepAlive() && heard(bytes.toString()))
  socket.on('error', ({ code }: NodeJS.ErrnoException) => end(`cannot be reached (${code ?? 'connection failed'})`))
  const closed = new Promise<string>((resolve) => {
    socket.on('close', () => {
      clearTimeout(silence)
      clearInterval(pings)
      signal.removeEventListener('abort', stop)
      resolve(cause ?? 'closed the connection')
    })
  })
  return { socket, closed, end, keepAlive }
}
