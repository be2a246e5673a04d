import { clsx } from 'clsx'
import { Minus, Plus, SlidersHorizontal } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useMay } from '@/components/access/use-may'
import { write } from '@/components/api/client'
import { lookOf, useCatalog } from '@/components/config/use-catalog'
import { dollars, percent, signed } from '@/components/format/numbers'
import { StrategyName } from '@/components/strategy/strategy-name'
import { Button } from '@/components/ui/button'
import { Meter } from '@/components/ui/meter'
import { Panel } from '@/components/ui/panel'
import { Pnl } from '@/components/ui/pnl'
import { type Column, Table, TwoLines } from '@/components/ui/table'
import { NEARLY_FULL } from '@/lib/core/allocation'
import { capitalised } from '@/lib/core/words'
import type { AllocationsView, AllocationView } from '@/lib/views/allocations'
import { MoveDialog } from './move-dialog'
import { PolicyDialog } from './policy-dialog'
import { budgetsPatch, undoOf, useEditAllocations } from './use-allocations'

type Row = AllocationView & { id: string; name: string }
type Action = 'allocate' | 'release' | 'policy'

const RULES = { total: '', net: ' net', leg: ' a leg' }
const ACTIONS = [
  { action: 'allocate', icon: Plus, words: 'Allocate to' },
  { action: 'release', icon: Minus, words: 'Release from' },
  { action: 'policy', icon: SlidersHorizontal, words: 'Policy of' },
] as const

function Use({ row: { inUse, utilization } }: { row: Row }): ReactNode {
  return (
    <span className={clsx('block pl-3', utilization > NEARLY_FULL && 'font-medium text-warn [&_.bg-accent]:bg-warn')}>
      {dollars(inUse)} · {percent(utilization)}
      <Meter share={utilization} className="mt-1.5 mb-1" />
    </span>
  )
}

function Return({ row }: { row: Row }): ReactNode {
  return (
    <TwoLines below={row.return === null ? 'No allocation' : `${signed(row.return * 100, 1)}%`}>
      <Pnl value={row.pnl} />
    </TwoLines>
  )
}

/** On a phone, use and return take the tier's place, having no room for their own columns. */
function Name({ row: { id, enabled, tier, pnl, utilization } }: { row: Row }): ReactNode {
  return (
    <span className={clsx(!enabled && 'text-faint')}>
      <StrategyName id={id} />
      <span className="block text-xs text-faint @max-lg:hidden">
        {capitalised(tier)} risk{!enabled && ' · off'}
      </span>
      <span className="block truncate text-xs text-faint @lg:hidden">
        <Pnl value={pnl} /> ·{' '}
        <span className={clsx(utilization > NEARLY_FULL && 'font-medium text-warn')}>{percent(utilization)} used</span>
      </span>
    </span>
  )
}

const FIGURES: readonly Column<Row>[] = [
  { header: 'Strategy', cell: (row) => <Name row={row} /> },
  {
    header: 'Allocated',
    right: true,
    width: 'w-27 @2xl:w-40',
    cell: ({ allocated, policyLimit, budgetRule }) => (
      <TwoLines below={`${Number(allocated) > Number(policyLimit) ? 'over' : 'limit'} ${dollars(policyLimit)}`}>
        {dollars(allocated)}
        <span className="text-xs text-faint">{RULES[budgetRule]}</span>
      </TwoLines>
    ),
  },
  { header: 'In use', right: true, width: 'w-32 @2xl:w-44', from: 'medium', cell: (row) => <Use row={row} /> },
  { header: 'At work', right: true, width: 'w-28', from: 'wide', cell: ({ atWork }) => dollars(atWork) },
  { header: 'Return', right: true, width: 'w-24 @2xl:w-28', from: 'medium', cell: (row) => <Return row={row} /> },
]

/** Gives back, as one change, what is allocated to strategies that are off and hold nothing. */
function ReleaseIdle({ view }: { view: AllocationsView }): ReactNode {
  const { operate } = useMay()
  const { mutate, isPending } = useEditAllocations()
  const idle = view.data.filter(({ enabled, allocated, atWork }) => !enabled && allocated !== '0' && atWork === '0')
  if (idle.length === 0) return null
  const ids = idle.map(({ strategy }) => strategy)
  const total = dollars(idle.reduce((all, { allocated }) => all + Number(allocated), 0))
  const request = { body: { strategies: budgetsPatch(ids.map((id) => [id, '0'])) }, ifVersion: view.version }
  const edit = {
    send: (desk: string) => write<{ version: number }>('PATCH', 'config', { desk, ...request }),
    undo: undoOf(view, ids),
    message: `${total} released from strategies that are off`,
  }
  return (
    <Button size="small" disabled={!operate || isPending} onClick={() => mutate(edit)}>
      Release {total} from those that are off
    </Button>
  )
}

export function StrategiesPanel({ view }: { view: AllocationsView }): ReactNode {
  const catalog = useCatalog()
  const { operate } = useMay()
  const [open, setOpen] = useState<{ id: string; action: Action } | null>(null)
  const [showsOff, setShowsOff] = useState(false)
  const rows = view.data
    .map((row) => ({ ...row, id: row.strategy, name: lookOf(catalog, row.strategy).name }))
    .sort((a, b) => Number(b.enabled) - Number(a.enabled))
  const inPlay = rows.filter(({ enabled, atWork }) => enabled || atWork !== '0')
  // With none switched on, as on a new real desk, folding would leave nothing to allocate to.
  const foldable = inPlay.length > 0 ? rows.length - inPlay.length : 0
  const buttons: Column<Row> = {
    header: 'Change',
    unlabelled: true,
    right: true,
    width: 'w-28 @2xl:w-32',
    cell: ({ id, name, allocated }) =>
      ACTIONS.map(({ action, icon: Icon, words }) => (
        <Button
          key={action}
          tone="quiet"
          size="small"
          title={`${words} ${name}`}
          aria-label={`${words} ${name}`}
          disabled={!operate || (action === 'release' && allocated === '0')}
          onClick={() => setOpen({ id, action })}
        >
          <Icon />
        </Button>
      )),
  }
  const row = rows.find(({ id }) => id === open?.id)
  const dialog = row && { view, row, name: row.name, onClose: () => setOpen(null) }
  return (
    <Panel title="Allocations" actions={<ReleaseIdle view={view} />}>
      <Table label="Allocations" rows={showsOff || foldable === 0 ? rows : inPlay} columns={[...FIGURES, buttons]} />
      {foldable > 0 && (
        <div className="border-t px-2 py-1.5">
          <Button tone="quiet" size="small" aria-expanded={showsOff} onClick={() => setShowsOff(!showsOff)}>
            {showsOff ? 'Hide' : 'Show'} {foldable} that {foldable === 1 ? 'is' : 'are'} off
          </Button>
        </div>
      )}
      <p className="border-t px-3.5 py-2.5 text-xs text-faint">
        An allocation is the strategy’s budget. A net one counts only what is not hedged, and one for a leg counts the
        dearest leg of each set, so more can be at work than is in use. Return is all its P&L over what it has now.
      </p>
      {dialog && open?.action === 'policy' && <PolicyDialog {...dialog} />}
      {dialog && open && open.action !== 'policy' && <MoveDialog {...dialog} way={open.action} />}
    </Panel>
  )
}
