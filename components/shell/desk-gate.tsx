'use client'

import { useQuery } from '@tanstack/react-query'
import { clsx } from 'clsx'
import { SearchX, Unplug } from 'lucide-react'
import { type ReactNode, useEffect } from 'react'
import { ApiError } from '@/components/api/client'
import { catalogQuery } from '@/components/api/queries'
import { FIRST_DESK, useChosenDesk, useConnectionLost } from '@/components/desk/desk-context'
import { useOpenDesk } from '@/components/desk/use-desk-actions'
import { useTowerQuery } from '@/components/desk/use-tower'
import { Button } from '@/components/ui/button'
import { Pending } from '@/components/ui/empty'
import { PageMessage } from '@/components/ui/page-message'
import { quote } from '@/lib/core/errors'

const RETRY_MS = 3000

function UnknownDesk(): ReactNode {
  const desk = useChosenDesk()
  const openDesk = useOpenDesk()
  return (
    <PageMessage
      icon={SearchX}
      title="There is no such desk"
      text={`This tower has no desk ${quote(desk)}. Choose one from the switcher above.`}
    >
      <Button tone="primary" onClick={() => openDesk(FIRST_DESK)}>
        Open the demo desk
      </Button>
    </PageMessage>
  )
}

function Unavailable({ error, retry }: { error: Error; retry: () => unknown }): ReactNode {
  useEffect(() => {
    const timer = setTimeout(retry, RETRY_MS)
    return () => clearTimeout(timer)
  }, [retry])
  return (
    <PageMessage icon={Unplug} title="The desk could not be loaded" text={`${error.message} The page keeps trying.`}>
      <Button onClick={() => retry()}>Try now</Button>
    </PageMessage>
  )
}

/** Draws a page once its desk and the catalog have loaded, and afresh for each desk. */
export function DeskGate({ children }: { children: ReactNode }): ReactNode {
  const tower = useTowerQuery(({ desk }) => desk.id)
  const catalog = useQuery(catalogQuery)
  const lost = useConnectionLost()
  if (tower.data && catalog.data) {
    return (
      <div key={tower.data} className={clsx('flex flex-col gap-3', lost && 'dimmed')}>
        {children}
      </div>
    )
  }
  if (tower.error instanceof ApiError && [400, 404].includes(tower.error.status)) return <UnknownDesk />
  const { error, refetch } = tower.data ? catalog : tower
  if (error) return <Unavailable error={error} retry={refetch} />
  return (
    <div className="h-96">
      <Pending />
    </div>
  )
}
