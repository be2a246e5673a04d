import { type Route, route } from '@/app/api/_http/route'
import { getLatency } from '@/lib/services/operations/latency'
import { getMetrics } from '@/lib/services/operations/metrics'
import { getStorage } from '@/lib/services/operations/storage'
import { latencyView } from '@/lib/views/latency'
import { storageView } from '@/lib/views/storage'

export const OPERATIONS_ROUTES: readonly Route[] = [
  route({
    method: 'GET',
    path: '/metrics',
    name: 'getMetrics',
    summary: 'What this process runs, for Prometheus. It answers while the engine or the database is down',
    text: 'text/plain',
    async handle() {
      const { text, contentType } = await getMetrics()
      return new Response(text, { headers: { 'Content-Type': contentType } })
    },
  }),
  route({
    method: 'GET',
    path: '/latency',
    name: 'getLatency',
    summary: 'How long a desk’s newest orders took, from frame to acknowledgement',
    reply: latencyView,
    handle: ({ desk }) => getLatency(desk),
  }),
  route({
    method: 'GET',
    path: '/storage',
    name: 'getStorage',
    summary: 'What is stored, for how long, and how much disk is left',
    reply: storageView,
    handle: getStorage,
  }),
]
