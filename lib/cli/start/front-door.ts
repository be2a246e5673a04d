import { once } from 'node:events'
import {
  createServer,
  type IncomingMessage,
  type Server,
  type ServerOptions,
  type ServerResponse,
  STATUS_CODES,
} from 'node:http'
import { type AddressInfo, isIPv6 } from 'node:net'
import { LARGEST_BODY } from '@/lib/core/access'
import { messageOf, TowerError } from '@/lib/core/errors'
import { LARGEST_UPLOAD, UPLOAD_TOO_LARGE } from '@/lib/core/import-options'
import { isLoopback } from '@/lib/services/access/addresses'
import { log } from '@/lib/services/log'
import { viewProblem } from '@/lib/services/problem'
import { dropIfStalled } from './drop-stalled'
import { type DoorRules, type Refusal, refusalOf } from './foreign-request'
import { guardPage, isApi } from './guard-page'
import { limitArrival } from './limit-arrival'
import { securityHeaders } from './security-headers'
import { clientAddress, stampRequest } from './stamp-request'

export interface FrontDoor {
  readonly address: URL
  /** Lets requests through to `pages`, a server that does not listen itself. */
  open(pages: Server): void
  /** Turns new requests away, and lets those under way finish. */
  drain(): void
  close(): void
}

const LOOPBACK_ONLY: DoorRules = { password: undefined, publicUrl: undefined, trustedProxies: [], dev: false }

const LINGER_MS = 2000

const TIMEOUTS: ServerOptions = {
  // Node's would cut off a large upload. `limitArrival` stands in for it.
  requestTimeout: 0,
  headersTimeout: 60_000,
  // Longer than proxies keep an idle connection, since a request that met its closing would be lost.
  keepAliveTimeout: 130_000,
}

const STARTING: Refusal = {
  status: 503,
  code: 'TOWER_STARTING',
  detail: 'The tower is starting. Try again shortly.',
  // Refresh makes a browser that came early load the page by itself.
  headers: { 'Retry-After': '2', Refresh: '2' },
}
const STOPPING: Refusal = { status: 503, code: 'TOWER_STOPPING', detail: 'The tower is stopping.' }

/** Next would answer these with a bare 500 or an HTML page, before any route sees them. */
function malformed({ method, url = '' }: IncomingMessage): Refusal | undefined {
  if (method === 'TRACE') return { status: 405, code: 'METHOD_NOT_ALLOWED', detail: 'No route takes TRACE.' }
  try {
    decodeURIComponent(url.replace(/\?.*/s, ''))
    return undefined
  } catch {
    return { status: 400, code: 'INVALID_REQUEST', detail: 'The path is not percent-encoded UTF-8.' }
  }
}

const isUpload = ({ method, url = '' }: IncomingMessage): boolean =>
  method === 'POST' && /^\/api\/tapes(\?|$)/.test(url)

/** An upload's route reads none of it from a caller who is not let in. */
function oversized(request: IncomingMessage): Refusal | undefined {
  const [most, detail] = isUpload(request)
    ? [LARGEST_UPLOAD, UPLOAD_TOO_LARGE]
    : [LARGEST_BODY, 'The body is larger than 1 MB.']
  return Number(request.headers['content-length']) > most ? { status: 413, code: 'BODY_TOO_LARGE', detail } : undefined
}

/** Node would read the rest of a refused upload, all of it. A sender gets a moment to hear why, and is then cut off. */
function dropUnread(request: IncomingMessage): void {
  if (!request.complete) setTimeout(() => request.complete || request.socket.destroy(), LINGER_MS).unref()
}

function problem({ status, code, detail }: Refusal): string {
  return JSON.stringify(viewProblem(status, code, detail))
}

function listenFailure(error: unknown, host: string, port: number): TowerError {
  const causes: Record<string, string> = {
    EADDRINUSE: `Port ${port} is already in use on ${host}. Stop what uses it, or choose another with --port or PORT.`,
    EACCES: `This user may not listen on port ${port}. Choose one above 1023 with --port or PORT.`,
    ENOTFOUND: `The name ${host} cannot be looked up. Give --host an address of this machine.`,
    EADDRNOTAVAIL: `This machine does not have the address ${host}. Choose another with --host.`,
  }
  const cause = causes[(error as NodeJS.ErrnoException).code ?? '']
  return new TowerError('conflict', 'CANNOT_LISTEN', cause ?? `Cannot listen on port ${port}: ${messageOf(error)}`)
}

/** An address of "any" is not one that a browser can open. */
function addressOf(host: string, port: number): URL {
  const name = { '0.0.0.0': '127.0.0.1', '::': '::1' }[host] ?? host
  return new URL(`http://${isIPv6(name) ? `[${name}]` : name}:${port}`)
}

function fault(error: unknown): Refusal {
  log('A request met a fault', { level: 'error', error })
  return { status: 500, code: 'INTERNAL_ERROR', detail: 'The tower met a fault of its own. Its log has the details.' }
}

function turnAway(response: ServerResponse, refusal: Refusal): void {
  for (const [name, value] of Object.entries(refusal.headers ?? {})) response.setHeader(name, value)
  response.writeHead(refusal.status, { 'Content-Type': 'application/problem+json', 'Cache-Control': 'no-store' })
  response.end(problem(refusal))
}

/** Claims the port before anything slow happens, and checks every request before Next sees it. */
export async function openFrontDoor(host: string, port: number, rules: DoorRules = LOOPBACK_ONLY): Promise<FrontDoor> {
  const server = createServer(TIMEOUTS)
  await once(server.listen(port, host), 'listening').catch((error) => {
    throw listenFailure(error, host, port)
  })
  const address = addressOf(host, (server.address() as AddressInfo).port)
  const site = { ...rules, address }
  let pages: Server | undefined
  let closed: Refusal | undefined = STARTING

  async function check(request: IncomingMessage): Promise<Refusal | undefined> {
    return (
      refusalOf(request, site) ??
      malformed(request) ??
      oversized(request) ??
      closed ??
      (await guardPage(request).catch(fault))
    )
  }

  server.on('request', async (request, response) => {
    response.setHeaders(securityHeaders(stampRequest(request, site)))
    limitArrival(request, isUpload(request))
    if (isUpload(request)) response.once('finish', () => dropUnread(request))
    dropIfStalled(request, response)
    const refusal = await check(request)
    if (refusal) turnAway(response, refusal)
    else pages?.emit('request', request, response)
  })

  server.on('upgrade', async (request, socket, head) => {
    socket.on('error', () => socket.destroy())
    const local = isLoopback(clientAddress(request, site))
    stampRequest(request, site)
    const refusal = await check(request)
    // In development the sign-in page, too, needs Next's socket in order to come alive.
    const reloads = refusal?.code === 'NOT_SIGNED_IN' && rules.dev && local
    const toNext = (!refusal || reloads) && !isApi(request)
    if (toNext && pages?.emit('upgrade', request, socket, head)) return
    const reply = refusal ?? { status: 400, code: 'NO_UPGRADE', detail: 'The tower speaks plain HTTP/1.1 only.' }
    const status = `HTTP/1.1 ${reply.status} ${STATUS_CODES[reply.status]}`
    socket.end(`${status}\r\nContent-Type: application/problem+json\r\nConnection: close\r\n\r\n${problem(reply)}`)
  })

  return {
    address,
    open(server) {
      pages = server
      closed = undefined
    },
    drain() {
      closed = STOPPING
    },
    close() {
      server.close().closeAllConnections()
    },
  }
}
