'use client'

import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { read } from '@/components/api/client'
import { desksQuery } from '@/components/api/queries'
import { Badge } from '@/components/ui/badge'
import type { ProcessRole } from '@/lib/core/process-role'
import type { HealthView } from '@/lib/views/tower'
import { Section } from './section'

const REFRESH_MS = 3000

const ROLES: Record<ProcessRole, string> = { all: 'Pages and desks', pages: 'Pages only', desks: 'Desks only' }

function ProcessRow({ process }: { process: HealthView['processes'][number] }): ReactNode {
  const { name, role, state, self, background } = process
  const { data: desks = [] } = useQuery(desksQuery)
  const names = desks.filter(({ id, archived }) => !archived && process.desks.includes(id)).map((desk) => desk.name)
  return (
    <li aria-label={name} className="flex flex-wrap items-center gap-x-5 gap-y-1 px-4 py-3">
      <div className="min-w-0 flex-1 basis-48">
        <p className="flex items-center gap-2">
          <span className="truncate font-medium">{name}</span>
          {state === 'silent' && <Badge tone="warn">Not answering</Badge>}
        </p>
        <p className="mt-0.5 text-xs text-faint">
          {[ROLES[role], background && 'sends the alerts', self && 'serves this page'].filter(Boolean).join(' · ')}
        </p>
      </div>
      <p className="min-w-0 flex-1 basis-48 break-words text-soft">
        {names.length > 0 ? `Runs ${names.toReversed().join(', ')}` : 'Runs no desk'}
      </p>
    </li>
  )
}

/** A lone process that does everything needs no list. */
export function ProcessesSection(): ReactNode {
  const { data } = useQuery<Partial<HealthView>>({
    queryKey: ['health'],
    queryFn: () => read('health'),
    refetchInterval: REFRESH_MS,
  })
  const processes = data?.processes ?? []
  if (processes.length < 2 && processes.every(({ role }) => role === 'all')) return null
  return (
    <Section
      title="Processes"
      about="They share one database. Each desk runs in one, and another takes over if it dies."
    >
      <ul className="divide-y overflow-hidden rounded-lg border bg-panel">
        {processes.map((process) => (
          <ProcessRow key={`${process.name} ${process.startedAt}`} process={process} />
        ))}
      </ul>
    </Section>
  )
}
