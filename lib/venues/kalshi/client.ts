import { z } from 'zod'
import type { Timing } from '@/lib/venues/accounts'
import { FrameError } from '@/lib/venues/frames'
import { HttpService, NoAnswer, type Reply } from '@/lib/venues/http'
import { withoutSecrets } from '@/lib/venues/secrets'
import { type Fence, VenueError } from '@/lib/venues/trading'
import { readWire } from '@/lib/venues/wire'
import { API_PATH, signedHeaders } from './auth'
import { Budget } from './budget'
import type { KalshiSettings } from './settings'

const TRIES_WHEN_THROTTLED = 3
const MOST_PAGES = 200
/** The entry tier's. */
const READS = { perSecond: 200, capacity: 600 }

export type Query = Readonly<Record<string, string | number | boolean | readonly string[] | undefined>>

/** Which bucket pays for a request. */
export interface Toll {
  readonly budget: Budget
  readonly cost: number
}

interface Request {
  readonly query?: Query
  readonly body?: object
  readonly signed?: boolean
  readonly toll?: Toll
  readonly maySend?: Fence
}

const text = z.string().catch('')
const complaint = z.object({ code: z.string(), message: text, details: text })
/** What cannot be parsed is refused with the same fields at the top level. */
const errorBody = z.union([z.object({ error: complaint }).transform(({ error }) => error), complaint])
const paged = z.object({ cursor: text })

/** Kalshi answered with an error. An entry of a batch has no status. */
export class KalshiError extends VenueError {
  constructor(
    readonly status: number | null,
    readonly word: string,
    /** Its own words, free of secrets. */
    readonly said: string,
  ) {
    const isAccess = status === 401 || status === 403
    const opening = status === null ? 'Kalshi refused it' : `Kalshi answered ${status}`
    super(
      isAccess ? 'SEC_CREDENTIALS' : status === 429 ? 'EXEC_VENUE_BUSY' : 'RISK_VENUE_DOWN',
      said ? `${opening}: “${said}”.` : `${opening}.`,
    )
  }
}

/** For `catch`: gives null for these statuses, and throws anything else on. */
export function nullIf(...statuses: number[]): (error: unknown) => null {
  return (error) => {
    if (error instanceof KalshiError && statuses.includes(error.status ?? 0)) return null
    throw error
  }
}

export function readReply<T>(schema: z.ZodType<T>, body: unknown): T {
  try {
    return readWire(schema, body, 'A reply from Kalshi')
  } catch (error) {
    throw error instanceof FrameError ? new VenueError('RISK_VENUE_DOWN', `${error.message}.`) : error
  }
}

function queryText(query: Query): string {
  const pairs = Object.entries(query).flatMap(([name, value]) =>
    value === undefined ? [] : [value].flat().map((item) => [name, String(item)]),
  )
  return pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : ''
}

/** Kalshi's REST interface. Paths are given from below `/trade-api/v2`. */
export class KalshiClient {
  readonly reads = new Budget(READS)
  readCost = 10
  private readonly http: HttpService
  private isClosed = false

  constructor(
    readonly settings: KalshiSettings,
    readonly timing: Timing,
  ) {
    this.http = new HttpService('Kalshi', settings.apiUrl + API_PATH, timing.timeoutMs)
  }

  /** Sends once. Throws a `KalshiError` for any answer but a success, and `NoAnswer` for none. */
  async send(
    method: string,
    path: string,
    { query = {}, body, signed = true, toll, maySend }: Request,
  ): Promise<Reply> {
    const { budget, cost } = toll ?? { budget: this.reads, cost: this.readCost }
    await budget.spend(cost)
    if (this.isClosed) throw new NoAnswer('The connection to Kalshi has been closed.', true)
    if (maySend?.() === false) throw new NoAnswer('The desk may be another process’s by now.', true)
    const { key } = this.settings
    const headers = key && signed ? signedHeaders(key, method, API_PATH + path) : {}
    const reply = await this.http.request(method, path + queryText(query), body && JSON.stringify(body), headers)
    if (reply.status >= 200 && reply.status < 300) return reply
    if (reply.status === 429) budget.empty()
    throw this.errorOf(reply.status, reply.body)
  }

  async read<T>(schema: z.ZodType<T>, path: string, request: Request = {}): Promise<T> {
    for (let tries = 1; ; tries++) {
      const sending = this.send('GET', path, request)
      const reply = await (tries < TRIES_WHEN_THROTTLED ? sending.catch(nullIf(429)) : sending)
      if (reply) return readReply(schema, reply.body)
    }
  }

  /** Every page of the list that replies hold under `field`. */
  async readAll<T>(item: z.ZodType<T>, path: string, field: string, request: Request): Promise<T[]> {
    const page = z.object({ [field]: z.array(item).nullable() })
    const items: T[] = []
    let cursor: string | undefined
    for (let count = 0; count < MOST_PAGES; count++) {
      const body = await this.read(z.unknown(), path, { ...request, query: { ...request.query, limit: 1000, cursor } })
      items.push(...(readReply(page, body)[field] ?? []))
      const next = readReply(paged, body).cursor
      if (next === '') return items
      if (next === cursor) break
      cursor = next
    }
    throw new VenueError('RISK_VENUE_DOWN', `Kalshi’s list of ${field.replace('_', ' ')} does not end.`)
  }

  errorOf(status: number | null, body: unknown): KalshiError {
    const { code = '', message = '', details = '' } = errorBody.safeParse(body).data ?? {}
    const words = [message || code, details].filter(Boolean).join(': ')
    const { key } = this.settings
    return new KalshiError(status, code, withoutSecrets(words, key ? [key.id] : []))
  }

  close(): void {
    this.isClosed = true
    this.http.close()
  }
}
