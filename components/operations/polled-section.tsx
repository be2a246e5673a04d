import type { UseQueryResult } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { Section } from '@/components/settings/section'
import { Caution } from '@/components/ui/caution'
import { Pending } from '@/components/ui/empty'

interface PolledSectionProps<Data> {
  id: string
  title: string
  about: string
  query: UseQueryResult<Data>
  children: (data: Data) => ReactNode
}

/** Figures that are asked for again and again. When that fails, the last ones stay and are called stale. */
export function PolledSection<Data>({
  query: { data, error },
  children,
  ...heading
}: PolledSectionProps<Data>): ReactNode {
  return (
    <Section {...heading}>
      <div className="grid gap-2.5">
        {data && error && <Caution>These figures are stale. {error.message}</Caution>}
        <div className="@container divide-y overflow-hidden rounded-lg border bg-panel">
          {data ? children(data) : <Pending error={error} />}
        </div>
      </div>
    </Section>
  )
}
