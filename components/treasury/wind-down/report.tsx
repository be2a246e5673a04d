import type { ReactNode } from 'react'
import { EnabledIf } from '@/components/access/gates'
import { dollars } from '@/components/format/numbers'
import { clockTime, dayAndTime } from '@/components/format/time'
import { DollarsIfRead } from '@/components/treasury/dollars-if-read'
import { Badge, type BadgeTone } from '@/components/ui/badge'
import { Meter } from '@/components/ui/meter'
import { Pnl } from '@/components/ui/pnl'
import { Stat } from '@/components/ui/stat'
import { counted, inTime } from '@/lib/core/words'
import type { WindDownView } from '@/lib/views/wind-down'
import { TimeLeft } from './controls'
import { HoldingsTable } from './holdings-table'
import { LiquidityList } from './liquidity-list'
import { describeTerms } from './words'

const STATES: Record<WindDownView['state'], readonly [name: string, tone: BadgeTone]> = {
  running: ['Running', 'accent'],
  paused: ['Paused by a halt', 'warn'],
  waiting: ['Waiting for a wallet', 'warn'],
  stopping: ['Stopping', 'warn'],
  finished: ['Finished', 'accent'],
  stopped: ['Stopped', 'warn'],
  'called-off': ['Called off', 'plain'],
}

export function StateBadge({ windDown: { state, step } }: { windDown: WindDownView }): ReactNode {
  const [name, tone] = STATES[state]
  return <Badge tone={tone}>{state === 'running' && step === 'countdown' ? 'Counting down' : name}</Badge>
}

function Left({ left: { count, worth, unavailable }, holdings }: Pick<WindDownView, 'left' | 'holdings'>): ReactNode {
  if (count === 0) return 'Nothing'
  const unbid = holdings.filter(({ left, status }) => Number(left) > 0 && status?.code === 'EXEC_NO_BID')
  return (
    <>
      {worth === null && unbid.length === count ? 'No bid' : <DollarsIfRead value={worth} />}
      <span className="text-xs font-normal text-faint">in {counted(count, 'holding')}</span>
      {worth !== null && unavailable > 0 && <Badge tone="warn">Partial</Badge>}
    </>
  )
}

function Figures({ windDown }: { windDown: WindDownView }): ReactNode {
  const { recovered, expected, pnl, left, progress, ordersCancelled, deadline, createdAt, endedAt } = windDown
  return (
    <div className="flex flex-wrap gap-x-8 gap-y-2 border-t px-3.5 py-3">
      <Stat label="Recovered" hint="After fees">
        {dollars(recovered)}
        {expected !== null && <span className="text-xs font-normal text-faint">of {dollars(expected)} previewed</span>}
      </Stat>
      <Stat label="Against cost" hint="What was recovered, less what those shares cost">
        <Pnl value={pnl} />
      </Stat>
      <Stat label="Left" hint="At the bid">
        <Left left={left} holdings={windDown.holdings} />
      </Stat>
      {endedAt === null ? (
        <Stat label="Shares closed">
          {Math.floor(progress * 100)}%
          <Meter share={progress} className="w-24 self-center" />
        </Stat>
      ) : (
        <>
          <Stat label="Orders cancelled">{ordersCancelled}</Stat>
          <Stat label="Took">{inTime(endedAt - createdAt)}</Stat>
        </>
      )}
      {deadline !== null && (
        <Stat label="Deadline in">
          <TimeLeft until={deadline} windDown={windDown} />
        </Stat>
      )}
    </div>
  )
}

/** How far a wind-down has come, which at its end is its report. */
export function Report({ windDown }: { windDown: WindDownView }): ReactNode {
  const { state, holdings, liquidity, log, terms, trigger, actor, createdAt } = windDown
  return (
    <>
      {state !== 'called-off' && (
        <>
          <Figures windDown={windDown} />
          <EnabledIf may="halt">
            <HoldingsTable holdings={holdings} />
            <LiquidityList positions={liquidity} />
          </EnabledIf>
        </>
      )}
      <details className="border-t px-3.5 py-2 text-xs text-soft">
        <summary className="w-fit rounded-xs text-faint hover:text-ink">Terms and log</summary>
        <p className="py-2 wrap-anywhere">
          Started by {trigger === 'loss-limit' ? 'the loss limit' : actor} on {dayAndTime(createdAt)}.{' '}
          {describeTerms(terms)}
        </p>
        <ol aria-label="Log" className="space-y-1 pb-1">
          {log.map(({ t, text }, index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: lines have no ids, and are only added
            <li key={index} className="flex gap-3">
              <time className="shrink-0 text-faint">{clockTime(t)}</time>
              <span className="min-w-0 wrap-anywhere first-letter:uppercase">{text}</span>
            </li>
          ))}
        </ol>
      </details>
    </>
  )
}
