import { useQuery } from '@tanstack/react-query'
import Link from 'next/link'
import { type ReactNode, useEffect, useState } from 'react'
import { useMay } from '@/components/access/use-may'
import { desksQuery } from '@/components/api/queries'
import { useChosenDesk } from '@/components/desk/desk-context'
import { SideFooter } from '@/components/desk/side-footer'
import { Button, buttonClass } from '@/components/ui/button'
import { Caution } from '@/components/ui/caution'
import { Dialog } from '@/components/ui/dialog'
import { Empty, Pending } from '@/components/ui/empty'
import { ALERT_KINDS, ALERT_NAMES } from '@/lib/core/alert'
import { AlertRow } from './alert-row'
import { remember, useAlertMemory } from './use-alert-memory'
import type { Alerts } from './use-alerts'

function Kinds(): ReactNode {
  const { muted } = useAlertMemory()
  return (
    <fieldset aria-label="Kinds shown in this browser" className="mb-3 flex flex-wrap gap-1.5">
      {ALERT_KINDS.map((kind) => (
        <button
          key={kind}
          type="button"
          aria-pressed={!muted.includes(kind)}
          onClick={() =>
            remember({ muted: muted.includes(kind) ? muted.filter((one) => one !== kind) : [...muted, kind] })
          }
          className="h-6 rounded-full border border-dashed border-edge px-2.5 text-xs text-faint transition-colors hover:text-ink aria-pressed:border-transparent aria-pressed:bg-accent/12 aria-pressed:text-accent"
        >
          {ALERT_NAMES[kind]}
        </button>
      ))}
    </fieldset>
  )
}

export function AlertsDialog({ alerts, onClose }: { alerts: Alerts; onClose: () => void }): ReactNode {
  const { rows, error, loadMore } = alerts
  const { operate } = useMay()
  const chosen = useChosenDesk()
  const { data: desks } = useQuery(desksQuery)
  const { seenAt } = useAlertMemory()
  // What was new when it opened stays marked while it is read.
  const [newAfter] = useState(seenAt)
  const newest = Math.max(0, ...(rows ?? []).map(({ at }) => at))
  useEffect(() => {
    if (newest > seenAt) remember({ seenAt: newest })
  }, [newest, seenAt])

  const footer = (
    <SideFooter>
      {operate && (
        <Link
          prefetch={false}
          href={{ pathname: '/settings', query: { desk: chosen }, hash: 'alerts' }}
          className={buttonClass()}
          onClick={onClose}
        >
          Send alerts elsewhere
        </Link>
      )}
    </SideFooter>
  )
  return (
    <Dialog title="Alerts" description="What happened, newest first." place="side" footer={footer} onClose={onClose}>
      <Kinds />
      {!rows && <Pending error={error} />}
      {rows?.length === 0 && (
        <div>
          <Empty title="Nothing to tell">Alerts of the kinds chosen above appear here as they happen.</Empty>
        </div>
      )}
      <ul aria-label="Alerts">
        {rows?.map((alert) => (
          <AlertRow
            key={alert.id}
            alert={alert}
            deskName={desks?.find(({ id }) => id === alert.desk)?.name ?? alert.desk}
            isNew={alert.at > newAfter}
            onFollow={onClose}
          />
        ))}
      </ul>
      {rows && error && <Caution>Some alerts may be missing. {error.message}</Caution>}
      {loadMore && (
        <Button className="mt-2 w-full" onClick={loadMore}>
          Show older
        </Button>
      )}
    </Dialog>
  )
}
