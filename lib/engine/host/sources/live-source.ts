import type { LiveOrigin } from '@/db/records'
import { createLiveFeed } from '@/lib/feeds/live/live-feed'
import type { Driven, Source } from './source'

export function startLiveSource({ desk, apply, guard }: Driven, origin: LiveOrigin): Source {
  const feed = createLiveFeed({ ...origin, env: process.env })
  feed.start({ emit: (event) => guard(() => apply(event)), unresolved: desk.markets })
  return {
    added: feed.added,
    tick: () => desk.advance(Date.now()),
    // The desk asks in the middle of an event, and the feed may answer with another.
    resync: (market) => queueMicrotask(() => guard(() => feed.resync(market))),
    stop: () => feed.stop(),
  }
}
