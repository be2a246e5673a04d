import { callEngine } from '@/lib/services/engine'
import type { LatencyView } from '@/lib/views/latency'

export function getLatency(desk: string): Promise<LatencyView> {
  return callEngine('getLatency', { desk })
}
