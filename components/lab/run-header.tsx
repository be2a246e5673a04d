import { Download, SlidersHorizontal } from 'lucide-react'
import type { ReactNode } from 'react'
import { useMay } from '@/components/access/use-may'
import { apiUrl } from '@/components/api/client'
import { useCatalog } from '@/components/config/use-catalog'
import { DeskLink } from '@/components/desk/desk-link'
import { dollars } from '@/components/format/numbers'
import { Badge } from '@/components/ui/badge'
import { Button, buttonClass } from '@/components/ui/button'
import { Popover } from '@/components/ui/popover'
import { draftNamedBy } from '@/lib/core/drafts'
import { counted } from '@/lib/core/words'
import type { RunView } from '@/lib/views/lab'
import { ApplyButton } from './apply-dialog'
import { RenameAndDelete } from './rename-and-delete'
import { runPath, useOpenPage } from './use-runs'
import { SimulatedBadge } from './warnings'
import { describeStrategies, describeTapes } from './words'

function Export({ run: { id, kind } }: { run: RunView }): ReactNode {
  const path = runPath(id)
  const files = [
    ['Everything', 'JSON', apiUrl(`${path}/export`)],
    [kind === 'sweep' ? 'Points' : 'Markets', 'CSV', apiUrl(`${path}/export`, { format: 'csv' })],
    ...(kind === 'sweep' ? [] : [['Trades', 'CSV', apiUrl(`${path}/trades`, { format: 'csv' })]]),
  ]
  const trigger = (
    <Button>
      <Download />
      <span className="max-sm:sr-only">Export</span>
    </Button>
  )
  return (
    <Popover title="Export" trigger={trigger}>
      {files.map(([what, format, href]) => (
        <a
          key={href}
          download
          href={href}
          className="-mx-2 flex items-center justify-between rounded-md px-2 py-1.5 hover:bg-raised"
        >
          {what} <Badge>{format}</Badge>
        </a>
      ))}
    </Popover>
  )
}

export function RunHeader({ run }: { run: RunView }): ReactNode {
  const { settings, plan } = run
  const { operate } = useMay()
  const open = useOpenPage()
  const catalog = useCatalog()
  // The form knows only the tower's strategies, and a draft is not one until it is saved.
  const [draft] = Object.keys(settings.strategies).flatMap((id) =>
    catalog.strategies.some((known) => known.id === id) ? [] : (draftNamedBy(id) ?? []),
  )
  const done = run.status === 'done'
  const about = [
    `${describeStrategies(catalog, settings)} on ${describeTapes(settings)}`,
    dollars(settings.cash, 0),
    `${settings.latencyMs} ms`,
    settings.feeRate !== null && `fee rate ${settings.feeRate}`,
    plan && `${plan.search} search of ${counted(plan.points, 'point')}`,
    `started by ${run.actor}`,
  ]
  return (
    <header className="flex flex-wrap items-center gap-x-6 gap-y-2">
      <div className="min-w-0 flex-1 basis-80">
        <div className="flex items-center gap-2">
          <h1 className="min-w-0 text-lg font-semibold wrap-anywhere">{run.name}</h1>
          <SimulatedBadge settings={settings} />
          <RenameAndDelete run={run} onDeleted={() => open('/lab')} />
        </div>
        <p className="text-xs text-faint wrap-anywhere">{about.filter(Boolean).join(' · ')}</p>
      </div>
      <div className="flex flex-wrap gap-2 max-sm:*:px-2">
        {operate && (
          <DeskLink
            path={draft ? '/advisor' : '/lab'}
            query={draft ? { draft } : { from: run.id }}
            className={buttonClass('primary')}
          >
            <SlidersHorizontal />
            {draft ? 'Change the draft' : 'Change and run again'}
          </DeskLink>
        )}
        {done && !plan && <ApplyButton settings={settings} source={`The settings of “${run.name}”`} />}
        {done && <Export run={run} />}
      </div>
    </header>
  )
}
