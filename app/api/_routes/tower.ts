import { limit, page, paging, subjectFilters } from '@/app/api/_http/fields'
import { notSignedIn } from '@/app/api/_http/guard'
import { type Route, route } from '@/app/api/_http/route'
import { streamText } from '@/app/api/_http/stream'
import type { Visit } from '@/app/api/_http/visit'
import { TowerError } from '@/lib/core/errors'
import { hasScope } from '@/lib/services/access/identify'
import { narrowQuery, narrowTower, type Only } from '@/lib/services/access/sight'
import { holdStream } from '@/lib/services/access/streams'
import { getHealth } from '@/lib/services/health'
import { getTower, listMarkets, listPositions, listPrices, listProposals, listStrategies } from '@/lib/services/tower'
import { watchDesk } from '@/lib/services/watch-desk'
import { marketView, positionView, pricePoint, proposalView } from '@/lib/views/live'
import { healthView, strategyView, towerView } from '@/lib/views/tower'

async function* serverSentEvents(desk: string, only: Only, { request, identity }: Visit): AsyncGenerator<Uint8Array> {
  if (!identity) throw notSignedIn()
  const release = holdStream(identity)
  let begun = false
  try {
    for await (const event of watchDesk(desk, request.signal, only)) {
      if (!identity.holds()) return
      begun = true
      yield event
    }
  } catch (error) {
    // When the engine goes away the stream simply ends, and its reader connects again.
    if (!(begun && error instanceof TowerError)) throw error
  } finally {
    release()
  }
}

export const TOWER_ROUTES: readonly Route[] = [
  route({
    method: 'GET',
    path: '/health',
    name: 'getHealth',
    summary: 'Engine, database and feeds. The same body comes with 503 when the engine or the database is down',
    access: 'public',
    reply: healthView.partial().required({ status: true }),
    async handle({ who, visit: { identity } }) {
      const health = await getHealth()
      const seesAll = identity && who.role !== 'trader' && hasScope(identity, 'read')
      return Response.json(seesAll ? health : { status: health.status }, {
        status: health.status === 'down' ? 503 : 200,
      })
    },
  }),
  route({
    method: 'GET',
    path: '/tower',
    name: 'getTower',
    summary: 'Everything about a desk that changes from moment to moment',
    access: 'browse',
    reply: towerView,
    handle: async ({ desk, only }) => narrowTower(only, await getTower(desk)),
  }),
  route({
    method: 'GET',
    path: '/stream',
    name: 'watchDesk',
    summary: 'Server-sent events: `live` has the reply of /api/tower, `changed` the `topics` that have new rows',
    access: 'browse',
    text: 'text/event-stream',
    handle: ({ desk, only, visit, signal }) =>
      streamText(
        serverSentEvents(desk, only, visit),
        { 'Content-Type': 'text/event-stream', 'X-Accel-Buffering': 'no' },
        signal,
      ),
  }),
  route({
    method: 'GET',
    path: '/strategies',
    name: 'listStrategies',
    summary: 'Strategies, with their parameters, results and present reason',
    query: paging,
    reply: page(strategyView),
    handle: ({ desk, query }) => listStrategies(desk, query),
  }),
  route({
    method: 'GET',
    path: '/markets',
    name: 'listMarkets',
    summary: 'Unresolved markets with their books, the current one first',
    query: paging,
    reply: page(marketView),
    handle: ({ desk, query }) => listMarkets(desk, query),
  }),
  route({
    method: 'GET',
    path: '/markets/{id}/prices',
    name: 'listPrices',
    summary: 'An unresolved market’s prices. Without `limit`, all in one page',
    query: { ...paging, limit: limit.optional() },
    reply: page(pricePoint),
    handle: ({ desk, id, query }) => listPrices(desk, id, query),
  }),
  route({
    method: 'GET',
    path: '/positions',
    name: 'listPositions',
    summary: 'Open positions',
    access: 'browse',
    query: { ...paging, ...subjectFilters },
    reply: page(positionView),
    handle: ({ desk, query, only }) => listPositions({ desk, ...narrowQuery(only, query) }),
  }),
  route({
    method: 'GET',
    path: '/proposals',
    name: 'listProposals',
    summary: 'What strategies in advisory mode want to do',
    query: paging,
    reply: page(proposalView),
    handle: ({ desk, query }) => listProposals(desk, query),
  }),
]
