import type { Host } from '@/lib/engine/host/host'
import { readDesks } from '@/lib/engine/host/meters/desk-readings'
import type { Families } from '@/lib/engine/host/meters/durations'
import { watchThread } from '@/lib/engine/host/meters/thread-meter'
import type { LatencyView } from '@/lib/views/latency'

interface EngineMetrics {
  readonly databaseUp: boolean
  readonly damagedDesks: number
  readonly families: Families[]
}

let readThread: ReturnType<typeof watchThread> | undefined

export function getLatency(host: Host, { desk }: { desk: string }): LatencyView {
  const { meter, record } = host.find(desk)
  return meter.view(record)
}

/** Of this engine alone. The thread is watched from the first scrape on, so a tower that nobody scrapes pays nothing. */
export async function getMetrics(host: Host, _: null): Promise<EngineMetrics> {
  readThread ??= watchThread('engine')
  const desks = [...host.desks.values()].filter(({ record }) => !record.archived)
  return {
    databaseUp: host.databaseUp,
    damagedDesks: host.damaged.size,
    families: [await readThread(), ...(await readDesks(desks))],
  }
}
