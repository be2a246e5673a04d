import { clsx } from 'clsx'
import { ChevronRight } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { cents, decimal, dollars, signed, signedDollars } from '@/components/format/numbers'
import { age, clockTime, dayAndTime } from '@/components/format/time'
import { Badge, type BadgeTone } from '@/components/ui/badge'
import { Pnl } from '@/components/ui/pnl'
import { capitalised, counted } from '@/lib/core/words'
import type { SequenceView } from '@/lib/views/pairs'
import { useVenueLabel } from './venue-label'

const TONES: Record<SequenceView['state'], BadgeTone> = {
  opening: 'accent',
  hedging: 'accent',
  hedged: 'accent',
  unwinding: 'warn',
  exposed: 'alarm',
  missed: 'plain',
  unwound: 'plain',
  settled: 'plain',
}

const elapsed = (ms: number): string => (ms < 60_000 ? `${decimal(ms / 1000, 2, 2)}s` : age(ms))

function Result({ sequence: { pnl, expected, unhedged } }: { sequence: SequenceView }): ReactNode {
  if (pnl !== null) return <Pnl value={pnl} className="font-medium" />
  // Not green: the venues may yet disagree.
  if (expected !== null) return <span className="text-soft">{signedDollars(expected)} expected</span>
  return Number(unhedged) > 0 && <span className="text-warn">{decimal(unhedged)} unhedged</span>
}

function Leg({ leg }: { leg: SequenceView['legs'][0] }): ReactNode {
  const label = useVenueLabel()
  const { venue, question, outcome, bought, held, price, fees, payout } = leg
  const facts = [
    price === null ? `No ${outcome} bought` : `Bought ${decimal(bought)} ${outcome} at ${cents(price)}`,
    price !== null && `${dollars(fees)} fees`,
    held !== bought && `${decimal(held)} left`,
    price !== null && payout !== null && `paid ${dollars(payout)} a share`,
  ]
  return (
    <div className="min-w-0 wrap-anywhere">
      <dt className="caption">{label(venue)}</dt>
      <dd className="line-clamp-2 text-faint">{question}</dd>
      <dd className="text-soft">{facts.filter(Boolean).join(' · ')}</dd>
    </div>
  )
}

function Steps({ sequence: { steps, skippedSteps, startedAt } }: { sequence: SequenceView }): ReactNode {
  return (
    <ol aria-label="Steps" className="space-y-1">
      {steps.map(({ t, text }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: steps have no ids, and two can share a time and a text
        <li key={index} className="flex gap-3">
          <time title={dayAndTime(t)} className="w-14 shrink-0 text-right text-faint">
            {index === 0 ? clockTime(t) : `+${elapsed(t - startedAt)}`}
          </time>
          <span className={clsx('min-w-0 wrap-anywhere', index < steps.length - 1 && 'text-soft')}>{text}</span>
        </li>
      ))}
      {skippedSteps > 0 && (
        <li className="pl-17 text-faint">{counted(skippedSteps, 'step')} from the middle not shown</li>
      )}
    </ol>
  )
}

/** The newest and those in trouble are open, until the reader decides otherwise. */
export function SequenceRow({ sequence, isNewest }: { sequence: SequenceView; isNewest: boolean }): ReactNode {
  const { id, state, legs, startedAt, alert, plannedEdge } = sequence
  const [chosen, setChosen] = useState<boolean | null>(null)
  const open = chosen ?? (isNewest || alert)
  return (
    <li aria-label={`Sequence ${id}`}>
      <button
        type="button"
        aria-expanded={open}
        onClick={() => setChosen(!open)}
        className="flex w-full items-center gap-2.5 px-3.5 py-2 text-left -outline-offset-2 hover:bg-raised/60"
      >
        <ChevronRight className={clsx('size-3.5 shrink-0 text-faint transition-transform', open && 'rotate-90')} />
        <span className="hidden text-xs text-faint @lg:block">{dayAndTime(startedAt)}</span>
        <span className="shrink-0 @lg:w-20">
          <Badge tone={alert && state !== 'exposed' ? 'warn' : TONES[state]}>{capitalised(state)}</Badge>
        </span>
        <span className="min-w-0 flex-1 truncate">
          {legs.map(({ bought, outcome }) => `${decimal(bought)} ${outcome}`).join(' and ')}
          <span className="ml-2 hidden text-xs text-faint @2xl:inline">
            planned at {signed(Number(plannedEdge) * 100, 1)}¢ · sequence {id}
          </span>
        </span>
        <Result sequence={sequence} />
      </button>
      {open && (
        <div className="grid grid-cols-1 gap-x-6 gap-y-3 px-3.5 pt-1 pb-3 text-xs @2xl:grid-cols-[minmax(0,1fr)_18rem] @2xl:pl-9.5">
          <Steps sequence={sequence} />
          <dl className="space-y-2">
            {legs.map((leg) => (
              <Leg key={leg.venue} leg={leg} />
            ))}
          </dl>
        </div>
      )}
    </li>
  )
}
