import { useQueryState } from 'nuqs'
import type { ReactNode } from 'react'
import { useCatalog } from '@/components/config/use-catalog'
import { useConfig } from '@/components/config/use-config'
import { useTower } from '@/components/desk/use-tower'
import { useTapes } from '@/components/tapes/use-tapes'
import { Caution } from '@/components/ui/caution'
import { Pending } from '@/components/ui/empty'
import { Panel } from '@/components/ui/panel'
import { DAY_MS } from '@/lib/core/time'
import type { TapeChoice, TapeView } from '@/lib/views/tapes'
import { useRun } from '../use-runs'
import { draftOf, newDraft } from './draft'
import { RunForm } from './run-form'

const DEFAULT_LATENCY_MS = 250

/** A recording may be weeks long, which is too much for a first try. */
function lastDayOf({ id, from, to }: TapeView): TapeChoice {
  return to - from > DAY_MS ? { id, from: to - DAY_MS } : { id }
}

/** The form, filled in from the desk, or from the run or strategy that the URL names. */
export function NewRun(): ReactNode {
  const [from] = useQueryState('from')
  const [strategy] = useQueryState('strategy')
  const catalog = useCatalog()
  const desk = useTower(({ desk: { id, cashStart, latencyMs, execution } }) => ({
    id,
    cash: cashStart,
    // A real desk simulates none.
    latencyMs: execution === 'real' ? DEFAULT_LATENCY_MS : latencyMs,
  }))
  const config = useConfig()
  const source = useRun(from)
  const tapes = useTapes()
  if (!config.data || !tapes.isFetchedAfterMount || source.isLoading) {
    return (
      <Panel title="New run" className="min-h-96">
        <Pending error={config.error} />
      </Panel>
    )
  }
  const { strategies } = config.data
  const ids = catalog.strategies.map(({ id }) => id)
  const start = source.data
    ? draftOf(catalog, source.data)
    : newDraft(catalog, {
        tapes: (tapes.data?.data ?? []).filter((tape) => tape.desk === desk.id).map(lastDayOf),
        chosen: strategy && ids.includes(strategy) ? [strategy] : ids.filter((id) => strategies[id]?.enabled),
        cash: desk.cash,
        latencyMs: desk.latencyMs,
      })
  const missing = Object.keys(source.data?.settings.strategies ?? {}).filter((id) => !ids.includes(id))
  return (
    <div className="space-y-3">
      {missing.length > 0 && (
        <Caution>
          That run also had {missing.join(', ')}, which this tower has not saved or no longer has. The form leaves it
          out.
        </Caution>
      )}
      {source.error && <Caution>{source.error.message} The form starts from the desk instead.</Caution>}
      <RunForm key={`${from} ${strategy}`} config={config.data} start={start} source={source.data?.name} />
    </div>
  )
}
