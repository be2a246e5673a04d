import { clsx } from 'clsx'
import type { ReactNode } from 'react'
import { useTower } from '@/components/desk/use-tower'
import { decimal, percent } from '@/components/format/numbers'
import type { ModelView } from '@/lib/views/model'

function useModel(id: string): ModelView | null {
  return useTower(({ strategies }) => strategies.find((strategy) => strategy.id === id)?.model ?? null)
}

function progress({ state, examples, examplesNeeded }: ModelView): string {
  return state === 'training' ? 'Training' : `${decimal(examples)} of ${decimal(examplesNeeded)}`
}

/** On the card of a strategy that learns. */
export function ModelScore({ id }: { id: string }): ReactNode {
  const model = useModel(id)
  if (!model) return null
  const { score } = model
  return (
    <p
      title={score ? 'On data later than its training. Lower is better.' : 'Examples gathered for its first model.'}
      className="flex justify-between gap-2 px-3.5 pb-2.5 text-xs text-faint"
    >
      {score ? 'Log loss' : 'Warming up'}
      {score ? (
        <span>
          <span className={clsx(model.state === 'proven' ? 'text-soft' : 'text-warn')}>{score.logLoss.toFixed(3)}</span>
          , base {score.baseLogLoss.toFixed(3)}
        </span>
      ) : (
        <span className="text-soft">{progress(model)}</span>
      )}
    </p>
  )
}

/** The same at length, beside its parameters. */
export function ModelDetails({ id }: { id: string }): ReactNode {
  const model = useModel(id)
  if (!model) return null
  const { score } = model
  const facts = [
    ...(score
      ? [
          ['Log loss on later data', score.logLoss.toFixed(3)],
          ['The base rate’s log loss', score.baseLogLoss.toFixed(3)],
          ['How often the bid rose', percent(score.baseRate)],
          ['Examples scored', decimal(score.examples)],
          ['Examples trained on', decimal(score.trainedOn)],
        ]
      : []),
    ['Towards the next training', progress(model)],
  ]
  return (
    <section aria-label="Its model" className="mb-5 text-xs">
      <h4 className="caption mb-3 border-b pb-1.5">Its model</h4>
      <dl className="space-y-1.5">
        {facts.map(([name, value]) => (
          <div key={name} className="flex justify-between gap-3">
            <dt className="text-soft">{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <p className="mt-2.5 text-faint">Lower is better. A model can beat the base rate and still lose to the fees.</p>
    </section>
  )
}
