import type { Topic } from '@/lib/engine/host/protocol'
import type { Background } from './background/background'
import { onCommitted } from './engine'

/** News from another process can be lost, so the work is done this often all the same. */
const UNPROMPTED_MS = 10_000

interface NewsLoop {
  readonly name: string
  readonly pauseMs: number
  readonly topics: readonly Topic[]
}

/** Like `repeat`, but skips the rounds that follow no commit of `topics`. `work` gives whether it wants the next too. */
export function repeatOnNews(
  background: Background,
  { name, pauseMs, topics }: NewsLoop,
  work: () => Promise<boolean>,
): void {
  let dueAt = 0
  const stopListening = onCommitted((committed) => {
    if (committed.topics.some((topic) => topics.includes(topic))) dueAt = 0
  })
  background.signal.addEventListener('abort', stopListening)
  background.repeat(name, pauseMs, async () => {
    if (performance.now() < dueAt) return
    // Set first, so that a commit which lands meanwhile brings it forward.
    dueAt = performance.now() + UNPROMPTED_MS
    let hasMore = true
    try {
      hasMore = await work()
    } finally {
      if (hasMore) dueAt = 0
    }
  })
}
