import * as http from 'node:http'
import * as https from 'node:https'
import { VenueError } from './trading'
import { jsonOrText } from './wire'

const LARGEST_REPLY = 8 * 2 ** 20
/** Under the idle time after which servers commonly hang up, since a reset then would leave an order's fate unknown. */
const IDLE_MS = 30_000

export interface Reply {
  readonly status: number
  /** Parsed JSON, or the text when it is not JSON. */
  readonly body: unknown
  readonly retryAfterMs: number
  /** The service's own time, to the second, where it gives it. */
  readonly date?: number
  readonly headers?: http.IncomingHttpHeaders
}

/** No answer came. Its words are our own, since the system's would quote the URL, which may hold a key. */
export class NoAnswer extends VenueError {
  constructor(
    detail: string,
    /** No connection was made, so the request certainly had no effect. */
    readonly neverSent: boolean,
  ) {
    super('RISK_VENUE_DOWN', detail)
  }
}

/** One service, over connections that are kept open. It follows no redirect. `fetch` would add a millisecond an order. */
export class HttpService {
  private readonly transport: typeof http | typeof https
  private readonly agent: http.Agent

  constructor(
    private readonly name: string,
    private readonly baseUrl: string,
    private readonly timeoutMs: number,
  ) {
    this.transport = baseUrl.startsWith('https:') ? https : http
    this.agent = new this.transport.Agent({ keepAlive: true, timeout: IDLE_MS })
  }

  get who(): string {
    return `${this.name} at ${new URL(this.baseUrl).host}`
  }

  request(
    method: string,
    path: string,
    body = '',
    headers: Record<string, string> = {},
    signal?: AbortSignal,
  ): Promise<Reply> {
    const { agent } = this
    const sent = { 'User-Agent': 'oddstower', Accept: 'application/json', ...headers }
    if (body) Object.assign(sent, { 'Content-Type': 'application/json', 'Content-Length': Buffer.byteLength(body) })
    return new Promise((resolve, reject) => {
      const fail = (cause: string, neverSent = false): void => {
        clearTimeout(timer)
        reject(new NoAnswer(`${this.who} ${cause}.`, neverSent))
        request.destroy()
      }
      const request = this.transport.request(
        this.baseUrl + path,
        { method, agent, headers: sent, signal },
        (response) => {
          const chunks: Buffer[] = []
          let size = 0
          response.on('data', (chunk: Buffer) => {
            size += chunk.length
            if (size > LARGEST_REPLY) fail('sent a reply over 8 MB')
            else chunks.push(chunk)
          })
          response.on('error', () => fail('cut its reply off'))
          response.on('end', () => {
            clearTimeout(timer)
            const retryAfterMs = Math.min(600_000, Number(response.headers['retry-after']) * 1000 || 0)
            resolve({
              status: response.statusCode ?? 0,
              body: jsonOrText(Buffer.concat(chunks).toString()),
              retryAfterMs,
              date: Date.parse(response.headers.date ?? '') || undefined,
              headers: response.headers,
            })
          })
        },
      )
      const timer = setTimeout(fail, this.timeoutMs, 'did not answer in time')
      request.on('error', ({ code, syscall }: NodeJS.ErrnoException) =>
        fail(`cannot be reached (${code ?? 'connection failed'})`, syscall === 'connect' || syscall === 'getaddrinfo'),
      )
      const [steady, wall] = [performance.now(), Date.now()]
      // The steady clock stands still while a machine sleeps.
      const waitedMs = (): number => Math.max(performance.now() - steady, method === 'GET' ? 0 : Date.now() - wall)
      // A process that was frozen may hear of the connection before its timer, and must not send what is long overdue.
      request.once('socket', (socket) => {
        const check = (): void => void (waitedMs() > this.timeoutMs && fail('did not answer in time'))
        check()
        if (socket.connecting) socket.prependOnceListener('connect', check).prependOnceListener('secureConnect', check)
      })
      request.end(body)
    })
  }

  close(): void {
    this.agent.destroy()
  }
}
