import { Pencil } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useMay } from '@/components/access/use-may'
import { lookOf, useCatalog } from '@/components/config/use-catalog'
import { dollars, percent } from '@/components/format/numbers'
import { Button } from '@/components/ui/button'
import { Panel } from '@/components/ui/panel'
import { Stat } from '@/components/ui/stat'
import type { AllocationsView } from '@/lib/views/allocations'
import { FractionDialog } from './fraction-dialog'

/** The whole bar is the reserve, and the mark is where the deployable part ends. */
function ReserveBar({ view: { reserve, deployable, allocated, data } }: { view: AllocationsView }): ReactNode {
  const catalog = useCatalog()
  const whole = Math.max(Number(reserve), Number(allocated)) || 1
  const width = (amount: string): string => `${(100 * Number(amount)) / whole}%`
  return (
    <div aria-hidden className="relative">
      <div className="flex h-2.5 overflow-hidden rounded-full bg-line">
        {data.map(({ strategy, allocated, enabled }) => {
          const { name, colour } = lookOf(catalog, strategy)
          const style = { width: width(allocated), background: colour, opacity: enabled ? 1 : 0.3 }
          return <span key={strategy} title={`${name}: ${dollars(allocated)}`} style={style} />
        })}
      </div>
      <span className="absolute -inset-y-1 w-px bg-ink" style={{ left: width(deployable) }} />
    </div>
  )
}

export function ReservePanel({ view }: { view: AllocationsView }): ReactNode {
  const [editing, setEditing] = useState(false)
  const { operate } = useMay()
  const { reserve, deployFraction, deployable, allocated, available, inUse, atWork } = view
  const action = (
    <Button size="small" disabled={!operate} onClick={() => setEditing(true)}>
      <Pencil />
      Deploy fraction: {percent(deployFraction, 2)}
    </Button>
  )
  return (
    <Panel title="Reserve" actions={action}>
      <div className="space-y-3 p-3.5">
        <div className="grid grid-cols-2 gap-3 @md:grid-cols-3 @3xl:grid-cols-6">
          <Stat label="Reserve">{dollars(reserve)}</Stat>
          <Stat label="Deployable">{dollars(deployable)}</Stat>
          <Stat label="Allocated">{dollars(allocated)}</Stat>
          <Stat label="Available">{dollars(available)}</Stat>
          <Stat label="In use" hint="What counts against the allocations">
            {dollars(inUse)}
          </Stat>
          <Stat label="At work" hint="The cost of all the strategies’ positions and open bids, hedges included">
            {dollars(atWork)}
          </Stat>
        </div>
        <ReserveBar view={view} />
        <p className="text-xs text-faint">
          The reserve is this desk’s cash, with what is in positions counted at its cost. The mark shows how much of it
          strategies may deploy.
        </p>
      </div>
      {editing && <FractionDialog view={view} onClose={() => setEditing(false)} />}
    </Panel>
  )
}
