import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { ApiError, read } from '@/components/api/client'
import { DeskBadges } from '@/components/desk/desk-badges'
import { useDeskId } from '@/components/desk/desk-context'
import { DeskLink } from '@/components/desk/desk-link'
import { HaltButton } from '@/components/desk/halt-button'
import { useTower } from '@/components/desk/use-tower'
import { decimal, dollars, percent } from '@/components/format/numbers'
import { describeDecision, describeOrder, describeTerms } from '@/components/format/orders'
import { clockTime, dayAndTime } from '@/components/format/time'
import { StrategyName } from '@/components/strategy/strategy-name'
import { Dialog } from '@/components/ui/dialog'
import { Empty, Pending } from '@/components/ui/empty'
import { Segmented } from '@/components/ui/segmented'
import { capitalised } from '@/lib/core/words'
import type { DecisionDetail } from '@/lib/views/tower'
import { describeInputs } from './describe-inputs'
import { ResultBadge } from './result-badge'
import { Votes } from './votes'

const UNSENT = {
  sent: 'Its order is not on record yet.',
  refused: 'No order was sent.',
  proposed: 'It was put to a person for approval. An approval is a decision of its own.',
  shadow: 'The strategy was in shadow mode, so no order was sent.',
}

function Part({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section aria-label={title} className="mt-5">
      <h3 className="caption mb-2.5 border-b pb-1.5">{title}</h3>
      {children}
    </section>
  )
}

function Facts({ facts }: { facts: readonly [string, ReactNode][] }): ReactNode {
  return (
    <dl className="grid grid-cols-2 gap-x-4 gap-y-2 sm:grid-cols-4">
      {facts.map(([label, value]) => (
        <div key={label} className="min-w-0 wrap-anywhere">
          <dt className="text-xs text-faint">{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  )
}

function Outcome({ decision: { sent, fills, result, refusal, leverage } }: { decision: DecisionDetail }): ReactNode {
  if (leverage && !sent && result === 'sent')
    return <p className="text-soft">It went to the leverage provider, which trades for the position.</p>
  if (!sent) return <p className="text-soft">{[refusal?.text, UNSENT[result]].filter(Boolean).join(' ')}</p>
  return (
    <>
      <p className="text-soft">
        <span className="font-medium text-ink">{capitalised(sent.status)}.</span> Order {sent.id} got{' '}
        {decimal(sent.filled)} of its {decimal(sent.shares)} shares. {sent.endReason?.text}
      </p>
      <ul aria-label="Fills" className="mt-2 divide-y rounded-md border text-xs empty:hidden">
        {fills.map((fill) => (
          <li key={fill.id} className="flex gap-3 px-2.5 py-1.5">
            <span className="text-faint">{clockTime(fill.t)}</span>
            <span className="min-w-0 flex-1 wrap-anywhere">{describeOrder(fill)}</span>
            <span className="text-faint">
              {capitalised(fill.liquidity)}, {Number(fill.fee) === 0 ? 'no fee' : `fee ${dollars(fill.fee, 4)}`}
            </span>
          </li>
        ))}
      </ul>
    </>
  )
}

function Decision({ decision }: { decision: DecisionDetail }): ReactNode {
  const { actor, configVersion: version } = decision
  const facts: [string, ReactNode][] = [
    ['Strategy', <StrategyName key="name" id={decision.strategy} />],
    ['Purpose', capitalised(decision.purpose)],
    actor === 'strategy' ? ['Confidence', percent(decision.confidence)] : ['Asked for by', actor],
    [
      'Config',
      <DeskLink key="link" path="/settings" query={{ version }} className="rounded-xs link">
        Version {version}
      </DeskLink>,
    ],
  ]
  return (
    <>
      <p className="flex items-center gap-2.5 text-lg font-medium wrap-anywhere">
        {describeDecision(decision)}
        <ResultBadge result={decision.result} />
      </p>
      <p className="text-xs text-faint wrap-anywhere">
        {decision.question}
        {!decision.leverage && ` · ${describeTerms(decision)}`}
      </p>
      <p className="my-4 border-l-2 border-accent pl-3">{decision.reason.text}</p>
      <Facts facts={facts} />
      <Part title="What came of it">
        <Outcome decision={decision} />
      </Part>
      <Part title="How the guards voted">
        <Votes votes={decision.votes} />
      </Part>
      <Part title="What the desk knew">
        <Facts facts={describeInputs(decision.inputs)} />
      </Part>
    </>
  )
}

function Missing({ error }: { error: Error | null }): ReactNode {
  if (error instanceof ApiError && error.status === 410) return <Empty title="No longer kept">{error.message}</Empty>
  return <Pending error={error} />
}

interface DecisionDialogProps {
  entry: string
  exit: string | null
  onClose: () => void
}

export function DecisionDialog({ entry, exit, onClose }: DecisionDialogProps): ReactNode {
  const desk = useDeskId()
  const kind = useTower(({ desk: { execution, simulated } }) => ({ execution, simulated }))
  const [id, setId] = useState(entry)
  const { data: decision, error } = useQuery({
    // A decision never changes, but its order does.
    queryKey: ['orders', desk, 'decision', id],
    queryFn: () => read<DecisionDetail>(`decisions/${encodeURIComponent(id)}`, { desk }),
  })
  const footer = (
    <div className="flex flex-1 items-center justify-between">
      <DeskBadges {...kind} />
      <HaltButton />
    </div>
  )
  return (
    <Dialog
      place="side"
      title={`Decision ${id}`}
      description={decision ? dayAndTime(decision.t) : 'Why an order was sent or refused'}
      footer={footer}
      onClose={onClose}
    >
      {exit && (
        <div className="mb-3">
          <Segmented
            label="End of the trade"
            value={id}
            options={[
              { value: entry, label: 'Entry' },
              { value: exit, label: 'Exit' },
            ]}
            onChange={setId}
          />
        </div>
      )}
      {decision ? <Decision decision={decision} /> : <Missing error={error} />}
    </Dialog>
  )
}
