import { Columns2 } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useMay } from '@/components/access/use-may'
import { useCatalog } from '@/components/config/use-catalog'
import { DeskLink } from '@/components/desk/desk-link'
import { day } from '@/components/format/time'
import { Badge } from '@/components/ui/badge'
import { Button, buttonClass } from '@/components/ui/button'
import { Empty, Pending } from '@/components/ui/empty'
import { Meter } from '@/components/ui/meter'
import { Panel } from '@/components/ui/panel'
import { Pnl } from '@/components/ui/pnl'
import { capitalised, counted } from '@/lib/core/words'
import type { RunView } from '@/lib/views/lab'
import { CancelButton, describeWorkers } from './progress'
import { RenameAndDelete } from './rename-and-delete'
import { usePaged } from './use-paged'
import { isWaiting, POLL_MS, runPath, useLabStatus } from './use-runs'
import { SimulatedBadge } from './warnings'
import { describeStrategies, describeTapes, FINDING_WORDS, minute } from './words'

const MOST_COMPARED = 4
/** Someone else may start a run. */
const IDLE_POLL_MS = 10_000

function Standing({ run }: { run: RunView }): ReactNode {
  if (isWaiting(run)) {
    return (
      <span className="flex items-center gap-2 text-xs text-soft">
        <Meter share={run.progress} className="w-16" />
        {run.status === 'queued' ? 'Waiting' : `${Math.floor(run.progress * 100)}%`}
        <CancelButton runs={[run]} />
      </span>
    )
  }
  if (!run.result) return <Badge tone={run.status === 'failed' ? 'warn' : 'plain'}>{capitalised(run.status)}</Badge>
  return (
    <span className="truncate">
      <Pnl value={run.result.total} className="mr-2 font-medium" />
      <span className="text-xs text-soft">{FINDING_WORDS[run.result.finding]}</span>
    </span>
  )
}

function isComparable({ kind, status }: RunView): boolean {
  return kind === 'backtest' && status === 'done'
}

function RunRow({ run, tick }: { run: RunView; tick: ReactNode }): ReactNode {
  const about = `${describeStrategies(useCatalog(), run.settings)} on ${describeTapes(run.settings)}`
  return (
    <li className="grid grid-cols-[0.875rem_minmax(0,1fr)] items-center gap-x-2.5 border-t pt-2.5 pr-1.5 pb-1.5 pl-3.5 first:border-t-0">
      <span className="flex">{tick}</span>
      <p className="flex items-center gap-1.5 pr-2">
        <DeskLink path={`/${runPath(run.id)}`} className="mr-auto truncate rounded-xs font-medium hover:text-accent">
          {run.name}
        </DeskLink>
        {run.plan && <Badge title="A sweep">{counted(run.plan.points, 'point')}</Badge>}
        <SimulatedBadge settings={run.settings} />
      </p>
      <p title={about} className="col-start-2 truncate pr-2 text-xs text-faint">
        {day(run.createdAt)}, {minute(run.createdAt)} · {about}
      </p>
      <div className="col-start-2 flex h-8 items-center justify-between gap-2">
        <Standing run={run} />
        <RenameAndDelete run={run} />
      </div>
    </li>
  )
}

function CompareButton({ ids }: { ids: readonly string[] }): ReactNode {
  if (ids.length < 2) {
    return (
      <Button size="small" disabled>
        <Columns2 />
        Tick 2 to {MOST_COMPARED} to compare
      </Button>
    )
  }
  return (
    <DeskLink path="/lab/compare" query={{ runs: ids.join(',') }} className={buttonClass('primary', 'small')}>
      <Columns2 />
      Compare {ids.length}
    </DeskLink>
  )
}

export function RunList(): ReactNode {
  const { rows, error, more } = usePaged<RunView>('lab/runs', {}, (runs) =>
    runs.some(isWaiting) ? POLL_MS : IDLE_POLL_MS,
  )
  const { operate } = useMay()
  const status = useLabStatus()
  const [ticked, setTicked] = useState<string[]>([])
  // Oldest first, because each run is held against the first.
  const compared = (rows ?? [])
    .map(({ id }) => id)
    .filter((id) => ticked.includes(id))
    .toReversed()
  const tick = ({ id, name }: RunView): ReactNode => (
    <input
      type="checkbox"
      aria-label={`Compare ${name}`}
      className="size-3.5 accent-accent"
      checked={compared.includes(id)}
      disabled={!compared.includes(id) && compared.length >= MOST_COMPARED}
      onChange={({ target }) => setTicked(target.checked ? [...compared, id] : compared.filter((held) => held !== id))}
    />
  )
  return (
    <Panel title="Saved runs" actions={rows?.some(isComparable) && <CompareButton ids={compared} />}>
      {!rows && <Pending error={error} />}
      {rows?.length === 0 && (
        <Empty title="No runs yet">
          {operate
            ? 'Choose tapes and strategies, and run a backtest. Its report is kept here.'
            : 'An operator’s backtests and sweeps show here.'}
        </Empty>
      )}
      <ul>
        {rows?.map((run) => (
          <RunRow key={run.id} run={run} tick={isComparable(run) && tick(run)} />
        ))}
      </ul>
      {more}
      {status && <p className="border-t px-3.5 py-2 text-xs text-faint wrap-anywhere">{describeWorkers(status)}</p>}
    </Panel>
  )
}
