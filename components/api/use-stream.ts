import { type QueryClient, useQueryClient } from '@tanstack/react-query'
import { useEffect, useState, useSyncExternalStore } from 'react'
import type { ChangedView, TowerView } from '@/lib/views/tower'
import { apiUrl } from './client'

const TICK_MS = 500
const RETRY_MS = 1500
/** After this long without an event the stream is opened again, which a healthy tower answers at once. */
const SILENCE_MS = 5000
const LONGEST_HOLD_MS = 2000
/** A list is read again as soon as it has changed, and then rests this long. */
const REST_MS = 500
/** These rest less, and the first read of a run does not wait until the browser is idle. */
const PROMPT = { topics: ['fills', 'trades'], restMs: 20 }

/**
 * Drawing a frame makes React start over on a navigation or a dialog that it is part-way through. On a busy machine
 * four frames a second would never let it finish, so a frame waits until the browser is idle.
 */
function whenIdle(work: () => void): void {
  if (typeof requestIdleCallback === 'function') requestIdleCallback(work, { timeout: LONGEST_HOLD_MS })
  else work()
}

function followDesk(client: QueryClient, desk: string, setLost: (lost: boolean) => void): () => void {
  const stale = new Set<string>()
  const refreshing = new Set<string>()
  let source: EventSource
  let heardAt = 0
  let answered = false
  let missedEvents = false
  let waiting: TowerView | null = null

  function show(): void {
    const tower = waiting
    waiting = null
    if (!tower) return
    const databaseWasDown = client.getQueryData<TowerView>(['tower', desk])?.databaseUp === false
    client.setQueryData(['tower', desk], tower)
    if (missedEvents || (databaseWasDown && tower.databaseUp)) void client.invalidateQueries()
    missedEvents = false
    setLost(false)
  }

  function lose(): void {
    waiting = null
    missedEvents = true
    setLost(true)
  }

  function open(): void {
    heardAt = performance.now()
    answered = false
    source = new EventSource(apiUrl('stream', { desk }))
    source.addEventListener('live', (event) => {
      const first = waiting === null
      waiting = JSON.parse(event.data) as TowerView
      if (first) whenIdle(show)
      heardAt = performance.now()
      answered = true
    })
    source.addEventListener('changed', (event) => {
      for (const topic of (JSON.parse(event.data) as ChangedView).topics) void refresh(topic)
    })
    // A browser gives up for good on an error status, so the retrying is done here.
    source.onerror = () => {
      source.close()
      heardAt = performance.now()
      lose()
    }
  }

  /** One round of a topic's reads at a time, however fast a tape commits. */
  async function refresh(topic: string): Promise<void> {
    stale.add(topic)
    if (refreshing.has(topic)) return
    refreshing.add(topic)
    const isPrompt = PROMPT.topics.includes(topic)
    for (let round = 0; stale.has(topic); round++) {
      if (round > 0 || !isPrompt) await new Promise<void>(whenIdle)
      // A first read that is under way is not started again, and may be from before the change.
      if (client.isFetching({ queryKey: [topic] }) === 0) stale.delete(topic)
      await client.invalidateQueries({ queryKey: [topic] })
      await new Promise((resolve) => setTimeout(resolve, isPrompt ? PROMPT.restMs : REST_MS))
    }
    refreshing.delete(topic)
  }

  open()
  const timer = setInterval(() => {
    if (performance.now() - heardAt < (source.readyState === EventSource.CLOSED ? RETRY_MS : SILENCE_MS)) return
    if (!answered) lose()
    source.close()
    open()
  }, TICK_MS)

  return () => {
    waiting = null
    stale.clear()
    clearInterval(timer)
    source.close()
    setLost(false)
  }
}

function onVisibilityChange(notify: () => void): () => void {
  document.addEventListener('visibilitychange', notify)
  return () => document.removeEventListener('visibilitychange', notify)
}

/** Feeds the desk's events into the query cache. True while the connection is lost. */
export function useStream(desk: string | null): boolean {
  const client = useQueryClient()
  const [lost, setLost] = useState(false)
  // A browser allows six connections to a host. If hidden tabs kept theirs, Halt could find none free.
  const visible = useSyncExternalStore(
    onVisibilityChange,
    () => !document.hidden,
    () => false,
  )
  useEffect(() => (desk && visible ? followDesk(client, desk, setLost) : undefined), [client, desk, visible])
  return lost
}
