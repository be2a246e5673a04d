import { createServer } from 'node:http'
import { getHealth } from '@/lib/services/health'
import type { ProblemView } from '@/lib/views/tower'
import type { Pages } from './load-pages'

const NO_PAGES: ProblemView = {
  type: 'about:blank',
  title: 'Not Found',
  status: 404,
  code: 'NO_PAGES',
  detail: 'This process only runs desks. Open one that serves pages.',
}

/** What a process with no pages serves. Anyone may ask, so it gives the status alone. */
export function serveHealthOnly(): Pages {
  const server = createServer(async ({ method, url = '' }, response) => {
    const send = (status: number, type: string, body: object): void =>
      void response.writeHead(status, { 'Content-Type': type, 'Cache-Control': 'no-store' }).end(JSON.stringify(body))
    if (!/^(GET|HEAD) \/api\/health(\?|$)/.test(`${method} ${url}`))
      return send(404, 'application/problem+json', NO_PAGES)
    const { status } = await getHealth()
    send(status === 'down' ? 503 : 200, 'application/json', { status })
  })
  return { server, close: async () => {} }
}
