import { useQuery } from '@tanstack/react-query'
import { clsx } from 'clsx'
import { RefreshCw } from 'lucide-react'
import type { ReactNode } from 'react'
import { EnabledIf, ShownIf } from '@/components/access/gates'
import { desksQuery } from '@/components/api/queries'
import { dollars, percent, signed } from '@/components/format/numbers'
import { AsOf, useNow } from '@/components/intel/as-of'
import { Button } from '@/components/ui/button'
import { Caution } from '@/components/ui/caution'
import { Empty } from '@/components/ui/empty'
import { Panel } from '@/components/ui/panel'
import { Select } from '@/components/ui/select'
import { Stat } from '@/components/ui/stat'
import { Switch } from '@/components/ui/switch'
import { BIAS_SCORE, DECISION_NAMES, MACRO_LIFE_MS, PART_NAMES } from '@/lib/core/macro'
import type { MacroDecisionView, MacroRisk, MacroView, PartView } from '@/lib/views/macro'
import { ScoreBar } from './figures'
import { useChangeMacro, useMakeNow } from './use-macro'

const SCALE = [-100, -BIAS_SCORE, 0, BIAS_SCORE, 100]

function Part({ of, counts }: { of: PartView; counts: boolean }): ReactNode {
  const { part, weight, score, evidence, points, summary } = of
  return (
    <li aria-label={PART_NAMES[part]} className="min-w-0 space-y-2 px-3.5 py-3">
      <p className="flex items-baseline gap-2">
        <span className="font-medium">{PART_NAMES[part]}</span>
        <span className="ml-auto text-xs whitespace-nowrap text-faint">
          {score === null ? 'Failed' : `${signed(score, 0)}${counts ? ` × ${percent(weight)}` : ', not counted'}`}
        </span>
        {counts && <span className="font-medium">{signed(points, 1)}</span>}
      </p>
      <ScoreBar score={score ?? 0} className="h-1" />
      {evidence !== null && (
        <p className="text-xs text-faint">
          {summary} Evidence {percent(evidence)}.
        </p>
      )}
    </li>
  )
}

function Reading({ latest }: { latest: MacroDecisionView }): ReactNode {
  const { at, decision, call, score, confidence, reason, failure, invalidation, risk, parts } = latest
  const stale = useNow() - at > MACRO_LIFE_MS
  return (
    <>
      <div className="flex-1 space-y-4 p-3.5">
        <div className="flex flex-wrap items-end gap-x-8 gap-y-3">
          <Stat label="Decision" stale={stale} className="w-full @lg:mr-auto @lg:w-auto">
            <span className={clsx('text-2xl font-semibold tracking-tight', decision === 'reduce_risk' && 'text-warn')}>
              {DECISION_NAMES[decision]}
            </span>
          </Stat>
          <Stat label="Score">{signed(score, 0)}</Stat>
          <Stat label="Confidence" hint="Evidence times agreement. It is not the chance of being right.">
            {percent(confidence)}
          </Stat>
          {risk && <Stat label="Risk budget">{percent(risk.left)} left</Stat>}
        </div>
        <div>
          <ScoreBar score={score} marks={[-BIAS_SCORE, BIAS_SCORE]} className="h-2" />
          <div aria-hidden className="relative mt-1.5 h-4 text-2xs text-faint">
            {SCALE.map((mark) => (
              <span
                key={mark}
                className={clsx('absolute', mark === 100 ? '-translate-x-full' : mark > -100 && '-translate-x-1/2')}
                style={{ left: `${50 + mark / 2}%` }}
              >
                {signed(mark, 0)}
              </span>
            ))}
          </div>
        </div>
        {failure ? (
          <Caution>{failure}</Caution>
        ) : (
          <dl className="grid gap-x-8 gap-y-2 @2xl:grid-cols-2">
            <div>
              <dt className="caption">Why</dt>
              <dd className="text-soft">
                {reason}
                {call !== decision && ` The market alone says: ${DECISION_NAMES[call].toLowerCase()}.`}
              </dd>
            </div>
            <div>
              <dt className="caption">Invalid if</dt>
              <dd className="text-soft">{invalidation?.text}</dd>
            </div>
          </dl>
        )}
      </div>
      <ul aria-label="Parts" className="grid divide-y border-t @2xl:grid-cols-3 @2xl:divide-x @2xl:divide-y-0">
        {parts.map((part) => (
          <Part key={part.part} of={part} counts={!failure} />
        ))}
      </ul>
    </>
  )
}

function describeBudget(desk: string | null, risk: MacroRisk | null | undefined): string {
  if (desk === null) return 'No desk’s losses gate the signal.'
  if (risk?.desk !== desk) return 'It counts from the next run.'
  if (risk.stopped) return 'The desk is stopped, which leaves no budget.'
  return `${dollars(risk.loss)} lost of today’s ${dollars(risk.limit)}${risk.simulated ? ', on simulated markets' : ''}.`
}

function RiskDesk({ macro: { riskDesk, latest } }: { macro: MacroView }): ReactNode {
  const change = useChangeMacro()
  const desks = useQuery(desksQuery).data ?? []
  const offered = desks.filter(({ id, data, archived }) => id === riskDesk || (data !== 'tape' && !archived))
  const choose = (id: string): void =>
    change.mutate({ to: { riskDesk: id || null }, from: { riskDesk }, message: 'Risk budget’s desk changed' })
  return (
    <div className="flex flex-wrap items-center gap-x-2.5 gap-y-1 border-t px-3.5 py-2 text-xs text-faint">
      <span aria-hidden>Risk budget from</span>
      <EnabledIf may="operate">
        <Select
          compact
          aria-label="Risk budget from"
          className="w-40"
          value={riskDesk ?? ''}
          choices={[{ value: '', label: 'No desk' }, ...offered.map(({ id, name }) => ({ value: id, label: name }))]}
          onChange={choose}
        />
      </EnabledIf>
      {describeBudget(riskDesk, latest?.risk)}
    </div>
  )
}

export function SignalPanel({ macro }: { macro: MacroView }): ReactNode {
  const [run, change] = [useMakeNow('decisions'), useChangeMacro()]
  const running = run.isPending || macro.running
  const turnOff = (): void =>
    change.mutate({ to: { enabled: false }, from: { enabled: true }, message: 'Macro signal turned off' })
  const actions = (
    <ShownIf may="operate">
      <Button size="small" disabled={running} onClick={() => run.mutate()}>
        <RefreshCw />
        {running ? 'Running…' : 'Run now'}
      </Button>
      <Switch label="Macro signal" checked onChange={turnOff} />
    </ShownIf>
  )
  return (
    <Panel
      title="Signal"
      beside={<AsOf at={macro.latest?.at ?? null} staleAfterMs={MACRO_LIFE_MS} />}
      actions={actions}
    >
      {macro.latest ? (
        <Reading latest={macro.latest} />
      ) : (
        <Empty title="The first reading is on its way">A local model may need some minutes for the day’s news.</Empty>
      )}
      <RiskDesk macro={macro} />
    </Panel>
  )
}
