import { ChevronRight } from 'lucide-react'
import type { ReactNode } from 'react'
import { coinPrice, percent, signed } from '@/components/format/numbers'
import { dayAndTime } from '@/components/format/time'
import { usePaged } from '@/components/lab/use-paged'
import { Badge } from '@/components/ui/badge'
import { Pending } from '@/components/ui/empty'
import { Panel } from '@/components/ui/panel'
import { DECISION_NAMES, HORIZONS, PART_NAMES } from '@/lib/core/macro'
import type { MacroDecisionView } from '@/lib/views/macro'
import { DecisionBadge } from './figures'

const ROW = 'flex items-center gap-2.5 px-3.5'
const WHEN = 'w-28 shrink-0'
const FIGURE = 'w-14 shrink-0 text-right'
const WIDE_FIGURE = `${FIGURE} hidden @2xl:block`

function moveOf({ outcome }: MacroDecisionView, hours: number): string {
  const move = outcome.moves.find((each) => each.hours === hours)
  return move ? `${signed(move.percent)}%` : '–'
}

function checkOf({ outcome: { invalidated, held } }: MacroDecisionView): string {
  if (invalidated) return `It did, at ${coinPrice(invalidated.price)} on ${dayAndTime(invalidated.at)}.`
  return held ? 'It did not.' : 'Not so far.'
}

function Grounds({ made }: { made: MacroDecisionView }): ReactNode {
  const { failure, reason, call, decision, confidence, parts, invalidation, risk } = made
  const market = call === decision ? '' : ` The market alone said: ${DECISION_NAMES[call].toLowerCase()}.`
  const facts = [
    ['Why', failure ?? `${reason}${market}`],
    ['Confidence', percent(confidence)],
    ...parts.map(({ part, points, summary }) => [PART_NAMES[part], !failure && `${signed(points, 1)}. ${summary}`]),
    ['Risk budget', risk && `${percent(risk.left)} left on ${risk.name}`],
    ['Invalid if', invalidation && `${invalidation.text} ${checkOf(made)}`],
    ['BTC after', HORIZONS.map((hours) => `${hours} h: ${moveOf(made, hours)}`).join(' · ')],
  ].filter(([, text]) => text)
  return (
    <dl className="space-y-1 px-3.5 pt-1 pb-3 text-xs @2xl:pl-9.5">
      {facts.map(([label, text]) => (
        <div key={String(label)} className="flex gap-2.5">
          <dt className="w-24 shrink-0 text-faint @2xl:w-28">{label}</dt>
          <dd className="min-w-0 text-soft wrap-anywhere">{text}</dd>
        </div>
      ))}
    </dl>
  )
}

function Row({ made }: { made: MacroDecisionView }): ReactNode {
  const { at, decision, score, confidence, failure, outcome } = made
  return (
    <details className="group">
      <summary className={`${ROW} list-none py-2 -outline-offset-2 hover:bg-raised/60`}>
        <ChevronRight className="size-3.5 shrink-0 text-faint transition-transform group-open:rotate-90" />
        <span className={`${WHEN} text-xs text-faint`}>{dayAndTime(at)}</span>
        <span className="flex min-w-0 flex-1 flex-wrap gap-1.5">
          <DecisionBadge decision={decision} />
          {failure && <Badge tone="warn">Failed</Badge>}
          {outcome.invalidated && <Badge tone="warn">Invalidated</Badge>}
          {outcome.held && <Badge>Held</Badge>}
        </span>
        <span className={`${FIGURE} font-medium`}>{signed(score, 0)}</span>
        <span className={WIDE_FIGURE}>{percent(confidence)}</span>
        {HORIZONS.map((hours) => (
          <span key={hours} className={`${WIDE_FIGURE} text-soft`}>
            {moveOf(made, hours)}
          </span>
        ))}
      </summary>
      <Grounds made={made} />
    </details>
  )
}

/** Outcomes change only with a new decision, so the list is read again when it lacks the latest. */
export function LogPanel({ latestId }: { latestId: string }): ReactNode {
  const pollMs = ([first]: MacroDecisionView[]): number => (first?.id === latestId ? 0 : 1000)
  const { rows, error, more } = usePaged('macro/decisions', {}, pollMs)
  return (
    <Panel title="Decisions">
      <div aria-hidden className={`${ROW} caption h-8 pl-9.5`}>
        <span className={WHEN}>Time</span>
        <span className="flex-1">Decision</span>
        <span className={FIGURE}>Score</span>
        {['Conf.', ...HORIZONS.map((hours) => `BTC ${hours}h`)].map((header) => (
          <span key={header} className={WIDE_FIGURE}>
            {header}
          </span>
        ))}
      </div>
      {!rows && <Pending error={error} />}
      <ul className="divide-y border-t">
        {rows?.map((made) => (
          <li key={made.id}>
            <Row made={made} />
          </li>
        ))}
      </ul>
      {more}
    </Panel>
  )
}
