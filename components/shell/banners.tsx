import {
  Archive,
  CassetteTape,
  DatabaseZap,
  OctagonPause,
  ServerOff,
  TrendingDown,
  Unplug,
  WifiOff,
} from 'lucide-react'
import type { ReactNode } from 'react'
import { useConnectionLost } from '@/components/desk/desk-context'
import { useChangeDesk } from '@/components/desk/use-desk-actions'
import { isRunning, useTower } from '@/components/desk/use-tower'
import { HealthBanner, WalletOnlyList } from '@/components/leverage/alerts'
import { useIsWindingDown } from '@/components/treasury/wind-down/use-wind-downs'
import { Banner } from '@/components/ui/banner'
import { Button } from '@/components/ui/button'
import { Meter } from '@/components/ui/meter'
import { capitalised } from '@/lib/core/words'
import type { FeedView } from '@/lib/views/live'
import type { DeskView } from '@/lib/views/tower'
import { isFailing } from './feed-health'

function StateBanner({ desk: { id, state, stateReason, archived, fault } }: { desk: DeskView }): ReactNode {
  const { mutate } = useChangeDesk()
  const isWindingDown = useIsWindingDown(null)
  if (archived) {
    const restore = (): void =>
      mutate({ id, patch: { archived: false }, undo: { archived }, message: 'Desk unarchived' })
    return (
      <Banner
        calm
        icon={Archive}
        title="Archived."
        aside={
          <Button size="small" onClick={restore}>
            Unarchive
          </Button>
        }
      >
        This desk keeps its history and runs no feed.
      </Banner>
    )
  }
  if (fault) {
    return (
      <Banner icon={OctagonPause} title="The desk stopped on a fault.">
        Resume starts it again from its last saved state. The cause: {fault}
        <WalletOnlyList />
      </Banner>
    )
  }
  if (state === 'halted') {
    return (
      <Banner icon={OctagonPause} title="Halted.">
        {stateReason?.text} No strategy sends orders, exits included, until you press Resume. You can still close
        positions.
        <WalletOnlyList />
      </Banner>
    )
  }
  // A wind-down has its own banner, and entries cannot be allowed before it ends.
  if (state === 'active' || isWindingDown) return null
  const activate = (): void =>
    mutate({ id, patch: { state: 'active' }, undo: { state }, message: 'Entries allowed again' })
  return (
    <Banner
      icon={TrendingDown}
      title="Reducing."
      aside={
        <Button size="small" onClick={activate}>
          Allow entries
        </Button>
      }
    >
      {stateReason?.text} Exits run; entries do not.
    </Banner>
  )
}

function TapeBanner({ tape }: { tape: NonNullable<DeskView['tape']> }): ReactNode {
  if (tape.error) {
    return (
      <Banner icon={CassetteTape} title="The tape stopped.">
        {tape.error}
      </Banner>
    )
  }
  if (tape.finished) {
    return (
      <Banner calm icon={CassetteTape} title="The tape has ended.">
        These are the final figures of “{tape.title}”. {tape.warnings.join(' ')}
      </Banner>
    )
  }
  const progress = (
    <span className="flex items-center gap-2 text-xs text-soft">
      <Meter share={tape.progress} className="w-12 sm:w-40" />
      {Math.floor(tape.progress * 100)}%
    </span>
  )
  return (
    <Banner calm icon={CassetteTape} title="Replaying" aside={progress}>
      “{tape.title}” at {tape.speed === 0 ? 'full' : `${tape.speed}×`} speed. {tape.warnings.join(' ')}
    </Banner>
  )
}

function FeedBanner({ feeds }: { feeds: readonly FeedView[] }): ReactNode {
  const title = feeds.length === 1 ? 'A feed is failing.' : `${feeds.length} feeds are failing.`
  return (
    <Banner icon={WifiOff} title={title}>
      Strategies make no entry on stale data.
      <ul className="mt-0.5 text-xs leading-5">
        {feeds.map(({ role, source, state, detail }) => (
          <li key={`${role} ${source}`}>
            <span className="font-medium text-ink">{capitalised(role)}:</span> {detail ?? `${source} is ${state}.`}
          </li>
        ))}
      </ul>
    </Banner>
  )
}

export function Banners(): ReactNode {
  const lost = useConnectionLost()
  const { desk, databaseUp, failing } = useTower((tower) => ({
    desk: tower.desk,
    databaseUp: tower.databaseUp,
    failing: isRunning(tower.desk) ? tower.feeds.filter(isFailing) : [],
  }))
  return (
    <div className="page-width flex flex-col gap-2 pt-3 empty:hidden">
      {lost && (
        <Banner icon={Unplug} title="Connection lost.">
          These figures are the last that the page saw, and the desk may still be trading. Reconnecting…
        </Banner>
      )}
      {!databaseUp && (
        <Banner icon={DatabaseZap} title="The database is unreachable.">
          Entries wait until it is back. Exits still run.
        </Banner>
      )}
      {desk.unattended && (
        <Banner icon={ServerOff} title="No process runs this desk.">
          It trades nothing, exits included, and these figures are the last that it stored. {desk.unattended}
        </Banner>
      )}
      <StateBanner desk={desk} />
      <HealthBanner />
      {failing.length > 0 && <FeedBanner feeds={failing} />}
      {desk.recordingProblem && (
        <Banner icon={CassetteTape} title="The tape has a hole.">
          Trading goes on. {desk.recordingProblem}
        </Banner>
      )}
      {desk.tape && !desk.unattended && <TapeBanner tape={desk.tape} />}
    </div>
  )
}
