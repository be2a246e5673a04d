import { z } from 'zod'
import type { Timing } from '@/lib/venues/accounts'
import { keepConnected } from '@/lib/venues/reconnect'
import { watchSocket } from '@/lib/venues/watched-socket'
import { jsonOrText } from '@/lib/venues/wire'
import { type ApiKey, STREAM_PATH, signedHeaders } from './auth'

export interface StreamAccess {
  readonly url: string
  readonly key: ApiKey
  readonly timing: Timing
}

/** What every frame may have. */
export interface Envelope {
  readonly type?: unknown
  readonly id?: unknown
  readonly sid?: unknown
  readonly seq?: unknown
  readonly msg?: Readonly<Record<string, unknown>> | null
}

/** One open connection. */
export interface Line {
  /** Gives the command's id. */
  command(cmd: string, params: object): number
  end(reason: string): void
}

export interface Conversation {
  opened(line: Line): void
  heard(frame: Envelope, line: Line): void
  /** The connection has shown that it is alive. */
  answered?(): void
  /** In our own words, to follow the stream's name: Kalshi's may echo a key. */
  ended(reason: string): void
}

/** The number of an error frame. */
export function errorCodeOf({ msg }: Envelope): number {
  return z.int().catch(0).parse(msg?.code)
}

function refusalOf(status: number | undefined): string {
  const isAccess = status === 401 || status === 403
  return isAccess ? `refuses the key (${status}): check it, KALSHI_ENV and the clock` : `answered ${status}`
}

function converse({ url, key, timing }: StreamAccess, talk: Conversation, signal: AbortSignal): Promise<string> {
  const { socket, closed, end, keepAlive } = watchSocket({
    url: url + STREAM_PATH,
    headers: signedHeaders(key, 'GET', STREAM_PATH),
    timing,
    signal,
    ping: (open) => open.ping(),
    heard(text) {
      const frame = jsonOrText(text)
      if (typeof frame === 'object' && frame !== null) talk.heard(frame, line)
      else end('sent what cannot be read')
    },
  })
  let lastId = 0
  const line: Line = {
    command(cmd, params) {
      socket.send(JSON.stringify({ id: ++lastId, cmd, params }))
      return lastId
    },
    end,
  }
  const alive = (): void => {
    if (keepAlive()) talk.answered?.()
  }
  socket.on('open', () => talk.opened(line))
  socket.on('pong', alive).on('ping', alive)
  socket.on('unexpected-response', (_, { statusCode }) => end(refusalOf(statusCode)))
  return closed
}

/** Connects again and again until the signal, each time with a fresh signature. Nothing is replayed after a break. */
export function holdSocket(access: StreamAccess, talk: Conversation, signal: AbortSignal): Promise<void> {
  return keepConnected(
    access.timing,
    signal,
    () => converse(access, talk, signal),
    (cause) => talk.ended(cause),
  )
}
