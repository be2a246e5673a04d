import type { Timing } from '@/lib/venues/accounts'
import { keepConnected } from '@/lib/venues/reconnect'

/** What a handshake's signature covers. */
export const HANDSHAKE_PATH = '/socket.io/?EIO=4&transport=websocket'

export interface Line {
  emit(event: string, ...payload: unknown[]): void
  /** Ends the connection. The reason goes after the stream's name in a sentence. */
  drop(reason: string): void
}

export interface Conversation {
  /** Asked for at each attempt. */
  headers?(): Record<string, string>
  /** The server remembers no subscription of an earlier connection. */
  opened(line: Line): void
  heard(event: string, payload: unknown, line: Line): void
  /** In our own words, since the server's may echo a key. */
  ended(reason: string): void
}

async function converse(url: string, timing: Timing, conversation: Conversation, signal: AbortSignal): Promise<string> {
  // The pages read markets too, and have no need of it.
  const { io } = await import('socket.io-client')
  if (signal.aborted) return 'was stopped'
  const { origin, pathname } = new URL(url)
  // The library's own reconnecting would send the first handshake's signature again, long after it has expired.
  const socket = io(`${origin}/markets`, {
    path: `${pathname.replace(/\/$/, '')}/socket.io/`,
    transports: ['websocket'],
    forceNew: true,
    reconnection: false,
    timeout: timing.timeoutMs,
    extraHeaders: conversation.headers?.(),
  })
  return new Promise((resolve) => {
    const drop = (reason: string): void => {
      clearTimeout(deadline)
      signal.removeEventListener('abort', stop)
      socket.offAny().off().disconnect()
      resolve(reason)
    }
    const stop = (): void => drop('was stopped')
    const deadline = setTimeout(drop, timing.timeoutMs, 'did not answer in time')
    const line: Line = { emit: (event, ...payload) => void socket.emit(event, ...payload), drop }
    signal.addEventListener('abort', stop)
    socket.on('connect', () => {
      clearTimeout(deadline)
      conversation.opened(line)
    })
    socket.on('connect_error', () => drop('cannot be reached'))
    socket.on('disconnect', (why) => drop(why === 'ping timeout' ? 'fell silent' : 'closed the connection'))
    socket.onAny((event: string, payload: unknown) => conversation.heard(event, payload, line))
  })
}

/** Holds one Socket.IO connection after another until the signal, pausing longer after each that fails soon. */
export async function holdSocket(
  url: string,
  timing: Timing,
  conversation: Conversation,
  signal: AbortSignal,
): Promise<void> {
  await keepConnected(
    timing,
    signal,
    () => converse(url, timing, conversation, signal),
    (reason) => conversation.ended(reason),
  )
}
