import { z } from 'zod'
import { DAY_MS } from '@/lib/core/time'
import { type Channel, type Clock, type Message, type Outcome, SEND_TIMEOUT_MS } from '@/lib/services/channels/channel'
import type { XSettings } from '@/lib/services/channels/settings'
import { HttpService, type Reply } from '@/lib/venues/http'
import { withoutSecrets } from '@/lib/venues/secrets'
import { authorization } from './oauth'
import { fitPost, postText } from './post-text'

const PATH = '/2/tweets'
/** Keeps under the 100 posts in 15 minutes that one user may make. */
const GAP_MS = 10_000
const WINDOW_MS = 900_000
const LONGEST_WAIT_MS = DAY_MS
const LIMITS = ['x-rate-limit', 'x-user-limit-24hour', 'x-app-limit-24hour']

const ADVICE: Readonly<Record<number, string>> = {
  401: 'Check the four keys, and this machine’s clock.',
  402: 'Add credits to your developer account.',
  403: 'The account must be in good standing. The app needs the permission “Read and write”, and an access token made after it was given.',
}

/** X also answers 403 to what one post says. */
const ABOUT_THE_ACCOUNT = /permissions|suspended|locked|project|enrol/i

const posted = z.object({ data: z.object({ id: z.string() }) })
const problem = z.object({ detail: z.string().catch('') }).catch({ detail: '' })

/** Until the last of the limits that are used up is reset. */
function waitForLimits({ headers = {} }: Reply, now: number): number {
  const spent = LIMITS.filter((limit) => headers[`${limit}-remaining`] === '0')
  const waits = spent.map((limit) => Number(headers[`${limit}-reset`]) * 1000 - now || 0)
  return Math.min(LONGEST_WAIT_MS, Math.max(0, ...waits))
}

/** Public posts. They hold no link, so they never give away where the tower is. */
export class XChannel implements Channel {
  readonly id = 'x'
  readonly fit = fitPost
  private readonly http: HttpService

  constructor(
    private readonly settings: XSettings,
    private readonly clock: Clock,
  ) {
    this.http = new HttpService('X', settings.url, SEND_TIMEOUT_MS)
  }

  async send(message: Message, signal: AbortSignal): Promise<Outcome> {
    const { url, ...keys } = this.settings
    const headers = { Authorization: authorization(this.settings, url + PATH, this.clock()) }
    const reply = await this.http.request('POST', PATH, JSON.stringify({ text: postText(message) }), headers, signal)
    const limited = waitForLimits(reply, this.clock())
    const waitMs = Math.max(GAP_MS, limited)
    const { status } = reply
    if (status < 300 && posted.safeParse(reply.body).success) return { result: 'sent', waitMs }

    const detail = withoutSecrets(problem.parse(reply.body).detail, Object.values(keys))
    const error = `X answered ${status}${detail && `: ${detail.replace(/\.$/, '')}`}.`
    if (status === 403 && /duplicate content/i.test(detail)) {
      // An earlier attempt arrived, and its answer was lost.
      return message.deliveries[0].attempts > 0 ? { result: 'sent', waitMs } : { result: 'refused', error, waitMs }
    }
    if (status === 429) return { result: 'limited', error, waitMs: limited || reply.retryAfterMs || WINDOW_MS }
    if (status === 403 && !ABOUT_THE_ACCOUNT.test(detail)) return { result: 'refused', error, waitMs }
    const advice = ADVICE[status]
    if (advice) return { result: 'blocked', error: `${error} ${advice}` }
    return { result: status === 400 ? 'refused' : 'failed', error, waitMs }
  }
}
