import type { Presented } from './identify'

/** The front door sets these on every request, and drops whatever a client sent under their names. */
export const DOOR_HEADERS = {
  address: 'x-tower-address',
  /** Set only when the request came to an origin that is known to be the tower's. */
  origin: 'x-tower-origin',
  /** For the pages: who is looking, as percent-encoded JSON. */
  me: 'x-tower-me',
  nonce: 'x-tower-nonce',
} as const

export type HeaderReader = (name: string) => string | null | undefined

/** Cookies ignore ports, so two towers on one machine would otherwise sign each other out. */
export function cookieName(header: HeaderReader): string {
  const port = /:(\d{1,5})$/.exec(header('host') ?? '')?.[1]
  return port ? `oddstower_session_${port}` : 'oddstower_session'
}

/** Any user name will do. */
function basicPassword(authorization: string): string | undefined {
  const encoded = /^basic +(\S*)$/i.exec(authorization)?.[1]
  if (encoded === undefined) return undefined
  const bytes = Buffer.from(encoded, 'base64')
  // Python's requests, among others, sends Latin-1.
  const pair = bytes.toString(bytes.toString('utf8').includes('\uFFFD') ? 'latin1' : 'utf8')
  return pair.slice(pair.indexOf(':') + 1)
}

/** As Prometheus sends one. Another bearer token may be a proxy's, and is none of our business. */
function bearerKey(authorization: string): string | undefined {
  return /^bearer +(otk_\S*)$/i.exec(authorization)?.[1]
}

export function readPresented(header: HeaderReader): Presented {
  const start = `${cookieName(header)}=`
  const cookies = (header('cookie') ?? '').split(';').map((cookie) => cookie.trim())
  return {
    address: header(DOOR_HEADERS.address) ?? 'unknown',
    key: header('x-api-key') || bearerKey(header('authorization') ?? ''),
    password: basicPassword(header('authorization') ?? ''),
    session: cookies.find((cookie) => cookie.startsWith(start))?.slice(start.length),
  }
}

/** A browser would answer a Basic challenge with a dialog of its own, over the sign-in page. */
export function challengeFor(header: HeaderReader): string {
  const browser = header('user-agent')?.startsWith('Mozilla/')
  return browser ? 'Session realm="Oddstower"' : 'Basic realm="Oddstower", charset="UTF-8"'
}
