import { randomBytes } from 'node:crypto'
import type { IncomingMessage } from 'node:http'
import { isInRanges, plainAddress } from '@/lib/services/access/addresses'
import { DOOR_HEADERS } from '@/lib/services/access/presented'
import { arrivalOf, type Site } from './foreign-request'
import { contentPolicy, type ReplyTerms } from './security-headers'

/** Ours, a proxy's, and those by which Next talks to itself. */
const NOT_FROM_CLIENTS =
  /^(x-(tower|forwarded|middleware|invoke|matched|now|prerender)-|forwarded$|content-security-policy)/

/** Some proxies add the port. */
const withoutPort = (hop: string): string => hop.trim().replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2')

/** Each proxy appends the address that it heard from. All that stands left of the first stranger is the client's word. */
export function clientAddress({ socket, headers }: IncomingMessage, { trustedProxies }: Site): string {
  let address = plainAddress(socket.remoteAddress ?? '') ?? 'unknown'
  for (const hop of String(headers['x-forwarded-for'] ?? '')
    .split(',')
    .reverse()) {
    const earlier = isInRanges(address, trustedProxies) && plainAddress(withoutPort(hop))
    if (!earlier) break
    address = earlier
  }
  return address
}

/** Replaces what a client could say of itself with what the front door knows. */
export function stampRequest(request: IncomingMessage, site: Site): ReplyTerms {
  const { headers } = request
  const address = clientAddress(request, site)
  const arrival = arrivalOf(request, site)
  const nonce = randomBytes(16).toString('base64')
  const policy = contentPolicy(nonce, site.dev, site.regionOrigin)
  for (const name of Object.keys(headers)) if (NOT_FROM_CLIENTS.test(name)) delete headers[name]
  headers[DOOR_HEADERS.address] = address
  if (arrival?.own) headers[DOOR_HEADERS.origin] = arrival.origin
  headers[DOOR_HEADERS.nonce] = nonce
  // Next finds the nonce for its own scripts here.
  headers['content-security-policy'] = policy
  return { policy, overTls: arrival?.origin.startsWith('https:') ?? false }
}
