import { performance } from 'node:perf_hooks'
import { getHeapStatistics } from 'node:v8'
import { Counter, Gauge, Histogram, Registry } from 'prom-client'
import { BUCKETS, type Families } from './durations'

const SAMPLE_MS = 100

/** Starts watching the thread that calls it, for as long as that lives. Gives the function that reads the figures. */
export function watchThread(thread: 'main' | 'engine'): () => Promise<Families> {
  const registry = new Registry()
  const named = (name: string, help: string) => ({ name, help, labelNames: ['thread'], registers: [registry] })
  const lagHelp = `How late a timer fired, sampled every ${SAMPLE_MS} ms.`
  const lag = new Histogram({ ...named('oddstower_event_loop_lag_seconds', lagHelp), buckets: BUCKETS.slice(3) })
  const busy = new Counter(named('oddstower_event_loop_busy_seconds_total', 'Time that the thread has spent working.'))
  const used = new Gauge(named('oddstower_heap_used_bytes', 'The thread’s JavaScript heap in use.'))
  const limit = new Gauge(named('oddstower_heap_limit_bytes', 'The size at which the thread runs out of heap.'))
  const external = new Gauge(named('oddstower_external_memory_bytes', 'The thread’s buffers outside its heap.'))
  lag.zero({ thread })

  let lastAt = performance.now()
  setInterval(() => {
    const now = performance.now()
    lag.observe({ thread }, Math.max(0, now - lastAt - SAMPLE_MS) / 1000)
    lastAt = now
  }, SAMPLE_MS).unref()

  return () => {
    const heap = getHeapStatistics()
    used.set({ thread }, heap.used_heap_size)
    limit.set({ thread }, heap.heap_size_limit)
    external.set({ thread }, heap.external_memory)
    busy.reset()
    busy.inc({ thread }, performance.eventLoopUtilization().active / 1000)
    return registry.getMetricsAsJSON()
  }
}
