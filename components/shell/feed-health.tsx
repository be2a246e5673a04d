import { clsx } from 'clsx'
import type { ReactNode } from 'react'
import { isRunning, useTower } from '@/components/desk/use-tower'
import { age, clockTime, dayAndTime } from '@/components/format/time'
import { Popover } from '@/components/ui/popover'
import { capitalised, counted } from '@/lib/core/words'
import type { FeedView } from '@/lib/views/live'

const PURPOSES: Record<FeedView['role'], string> = {
  markets: 'Finds new markets and their results.',
  books: 'Order books and trades.',
  spot: 'The coin’s price on a fast exchange.',
  reference: 'The price that markets settle on.',
  funding: 'The funding rate of perpetual futures.',
}

const DOTS: Record<FeedView['state'], string> = {
  up: 'bg-accent',
  connecting: 'animate-pulse border border-accent',
  stale: 'border border-warn',
  down: 'bg-warn',
  off: 'border border-faint',
}

export function isFailing({ state }: FeedView): boolean {
  return state === 'stale' || state === 'down'
}

function Dot({ state }: Pick<FeedView, 'state'>): ReactNode {
  return <span className={clsx('size-1.5 shrink-0 rounded-full', DOTS[state])} />
}

const WORST_FIRST: readonly FeedView['state'][] = ['down', 'stale', 'connecting', 'up', 'off']

/** One chip a role, however many venues: it shows the worst state and the oldest news. */
function worstOfEachRole(feeds: readonly FeedView[]): FeedView[] {
  const rank = ({ state }: FeedView): number => WORST_FIRST.indexOf(state)
  return [...new Set(feeds.map(({ role }) => role))].flatMap((role) => {
    const alike = feeds.filter((feed) => feed.role === role)
    const [worst] = alike.sort((a, b) => rank(a) - rank(b) || (a.lastHeardAt ?? 0) - (b.lastHeardAt ?? 0))
    return worst ? { ...worst, faults: alike.reduce((total, { faults }) => total + faults, 0) } : []
  })
}

function FeedChip({ feed, now }: { feed: FeedView; now: number }): ReactNode {
  const heard = feed.state === 'up' && feed.lastHeardAt !== null ? age(now - feed.lastHeardAt) : feed.state
  return (
    <span className="min-w-0 text-left">
      <span className="caption block truncate">{feed.role}</span>
      <span className={clsx('flex h-5.5 items-center gap-1.5 text-xs', isFailing(feed) ? 'text-warn' : 'text-soft')}>
        <Dot state={feed.state} />
        <span className="truncate">{heard}</span>
        {feed.faults > 0 && (
          <span className="font-semibold text-warn">
            !<span className="sr-only">{counted(feed.faults, 'malformed frame')}</span>
          </span>
        )}
      </span>
    </span>
  )
}

function FeedDetail({ feed, now }: { feed: FeedView; now: number }): ReactNode {
  return (
    <li className="border-t py-2 text-xs wrap-anywhere">
      <p className="flex items-center gap-2">
        <Dot state={feed.state} />
        <span className="shrink-0 text-sm font-medium">{capitalised(feed.role)}</span>
        <span className="truncate text-faint">{feed.source}</span>
        <span className={clsx('ml-auto shrink-0', isFailing(feed) ? 'text-warn' : 'text-soft')}>
          {feed.polled && feed.state === 'up' ? 'Polled' : capitalised(feed.state)} ·{' '}
          {feed.lastHeardAt === null ? 'never heard' : `heard ${age(now - feed.lastHeardAt)} ago`}
        </span>
      </p>
      <p className="pl-3.5 text-faint">{feed.detail ?? PURPOSES[feed.role]}</p>
      {feed.faults > 0 && (
        <p className="pl-3.5 text-warn">
          {counted(feed.faults, 'malformed frame')} skipped.
          {feed.lastFault && ` The last, at ${clockTime(feed.lastFault.t)}: ${feed.lastFault.detail}`}
        </p>
      )}
    </li>
  )
}

function useFeeds(): { feeds: FeedView[]; now: number } {
  return useTower(({ feeds, desk }) => ({
    feeds: isRunning(desk) ? feeds : feeds.map((feed) => ({ ...feed, state: 'off' as const })),
    now: desk.now,
  }))
}

function FeedChips(): ReactNode {
  const { feeds, now } = useFeeds()
  return worstOfEachRole(feeds).map((feed) => <FeedChip key={feed.role} feed={feed} now={now} />)
}

function FeedDetails(): ReactNode {
  const { feeds, now } = useFeeds()
  return (
    <>
      <ul>
        {feeds.map((feed) => (
          <FeedDetail key={`${feed.role} ${feed.source}`} feed={feed} now={now} />
        ))}
      </ul>
      <p className="border-t pt-2 text-xs text-faint">
        {feeds.every(({ faults }) => faults === 0) && 'No malformed frames. '}The desk’s clock reads {dayAndTime(now)}.
      </p>
    </>
  )
}

export function FeedHealth({ lost }: { lost: boolean }): ReactNode {
  if (useTower(({ feeds }) => feeds.length === 0)) return null
  const trigger = (
    <button
      type="button"
      className={clsx(
        'col-span-full -mx-2 flex justify-between gap-x-4 rounded-md px-2 py-1 hover:bg-raised aria-expanded:bg-raised lg:ml-auto lg:shrink-0',
        lost && 'dimmed',
      )}
    >
      <span className="sr-only">Feeds:</span>
      <FeedChips />
    </button>
  )
  return (
    <Popover title="Feeds" trigger={trigger}>
      <FeedDetails />
    </Popover>
  )
}
