import { createServer, type IncomingMessage } from 'node:http'
import { Denied } from '@/lib/services/access/denied'
import { allowanceOf, hasScope, identify } from '@/lib/services/access/identify'
import { limitRate } from '@/lib/services/access/limits'
import { readPresented } from '@/lib/services/access/presented'
import { getHealth } from '@/lib/services/health'
import { log } from '@/lib/services/log'
import { getMetrics } from '@/lib/services/operations/metrics'
import { viewProblem } from '@/lib/services/problem'
import type { Pages } from './load-pages'

interface Reply {
  readonly status: number
  readonly contentType: string
  readonly text: string
}

function problem(status: number, code: string, detail: string): Reply {
  return { status, contentType: 'application/problem+json', text: JSON.stringify(viewProblem(status, code, detail)) }
}

async function metrics({ headers }: IncomingMessage): Promise<Reply> {
  const presented = readPresented((name) => headers[name]?.toString())
  const identity = await identify(presented)
  await limitRate(allowanceOf(identity, presented))
  if (!identity) return problem(401, 'NOT_SIGNED_IN', 'Send an API key with the scope “read”.')
  if (identity.who.role === 'trader' || !hasScope(identity, 'read'))
    return problem(403, 'FORBIDDEN', 'These credentials do not allow this.')
  return { status: 200, ...(await getMetrics()) }
}

async function answer(request: IncomingMessage): Promise<Reply> {
  const path = /^(?:GET|HEAD) ([^?]*)/.exec(`${request.method} ${request.url}`)?.[1]
  if (path === '/api/metrics') return metrics(request)
  if (path !== '/api/health')
    return problem(404, 'NO_PAGES', 'This process only runs desks. Open one that serves pages.')
  // Anyone may ask, so it is the status alone.
  const { status } = await getHealth()
  return { status: status === 'down' ? 503 : 200, contentType: 'application/json', text: JSON.stringify({ status }) }
}

function refusalOf(error: unknown): Reply {
  if (error instanceof Denied) return problem(error.status, error.code, error.message)
  log('A request failed.', { level: 'error', error })
  return problem(500, 'INTERNAL_ERROR', 'The tower met a fault of its own. Its log has the details.')
}

/** What a process with no pages serves: its health and its metrics. */
export function serveWithoutPages(): Pages {
  const server = createServer(async (request, response) => {
    const { status, contentType, text } = await answer(request).catch(refusalOf)
    response.writeHead(status, { 'Content-Type': contentType, 'Cache-Control': 'no-store' }).end(text)
  })
  return { server, close: async () => {} }
}
