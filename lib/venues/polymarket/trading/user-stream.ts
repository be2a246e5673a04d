import type { Timing } from '@/lib/venues/accounts'
import { FrameError } from '@/lib/venues/frames'
import { keepConnected } from '@/lib/venues/reconnect'
import type { StreamListener } from '@/lib/venues/trading'
import { watchSocket } from '@/lib/venues/watched-socket'
import { jsonOrText } from '@/lib/venues/wire'
import type { Credentials } from './auth'
import { readUserFrame } from './user-frames'

interface StreamOptions {
  readonly url: string
  readonly credentials: () => Credentials
  readonly timing: Timing
}

/** Holds one connection until it ends, and gives the reason in our own words: the venue's may echo a key. */
function converse(
  { url, credentials, timing }: StreamOptions,
  listener: StreamListener,
  signal: AbortSignal,
): Promise<string> {
  let isUp = false
  const { socket, closed, end } = watchSocket({
    url: `${url}/ws/user`,
    timing,
    signal,
    ping: (open) => open.send('PING'),
    heard(text) {
      const data = jsonOrText(text)
      if (!isUp && data === 'PONG') listener.down(null)
      isUp ||= data === 'PONG'
      try {
        listener.news(readUserFrame(data))
      } catch (error) {
        if (!(error instanceof FrameError)) throw error
        end(`sent what cannot be read. ${error.message}`)
      }
    },
  })
  socket.on('open', () => {
    socket.send(JSON.stringify({ type: 'user', auth: credentials() }))
    // Nothing confirms a sign-in, and a refused one is hung up on, so the answer to this stands in.
    socket.send('PING')
  })
  return closed
}

/** The account's orders and trades. Nothing is replayed after a break. */
export function followUserStream(options: StreamOptions, listener: StreamListener, signal: AbortSignal): Promise<void> {
  const ended = (cause: string): void =>
    listener.down(`Polymarket’s stream of our orders ${cause}. Orders are followed by polling until it is back.`)
  return keepConnected(options.timing, signal, () => converse(options, listener, signal), ended)
}
