import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { clsx } from 'clsx'
import { ChevronLeft, ChevronRight } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useMay } from '@/components/access/use-may'
import { read } from '@/components/api/client'
import { useDeskId } from '@/components/desk/desk-context'
import { Button } from '@/components/ui/button'
import { Empty, Pending } from '@/components/ui/empty'
import { type Column, Table } from '@/components/ui/table'
import { capitalised } from '@/lib/core/words'
import type { Page } from '@/lib/views/tower'
import { FilterBar } from './filter-bar'
import { type LogName, useLogState } from './log-filters'

const PAGE_ROWS = 10

const FIRST_ROW: Record<LogName, string> = {
  trades: 'A trade is a round trip. It appears once a position is sold, merged or settled.',
  fills: 'A fill appears when an order meets the book. Look under Decisions for what was tried.',
  orders: 'No strategy has sent one. Their cards say what they are waiting for.',
  decisions: 'No strategy has wanted to trade. Their cards say what they are waiting for.',
}

const FIRST_OWN_ROW: typeof FIRST_ROW = {
  trades: 'A trade shows here once you sell a position, or its market settles.',
  fills: 'None of your orders has filled.',
  orders: 'Pick a market and sign an order with your wallet.',
  decisions: 'Each order that you ask for shows here, with the guards’ votes.',
}

interface LogListProps<Row> {
  columns: readonly Column<Row>[]
  onOpen: (row: Row) => void
}

export function LogList<Row extends { id: string; market: string; question: string }>({
  columns,
  onOpen,
}: LogListProps<Row>): ReactNode {
  const desk = useDeskId()
  const firstRow = useMay().seeAll ? FIRST_ROW : FIRST_OWN_ROW
  const { log, filters } = useLogState()
  // A cursor belongs to the filters under which it was given.
  const scope = JSON.stringify(filters)
  const [paging, setPaging] = useState({ scope, cursors: [] as string[] })
  if (paging.scope !== scope) setPaging({ scope, cursors: [] })
  const cursors = paging.scope === scope ? paging.cursors : []
  const params = { ...filters, desk, limit: PAGE_ROWS, cursor: cursors.at(-1) }
  const {
    data: page,
    error,
    isPlaceholderData,
  } = useQuery({
    queryKey: [log, desk, params],
    queryFn: () => read<Page<Row>>(log, params),
    placeholderData: keepPreviousData,
  })
  const next = isPlaceholderData ? null : page?.next
  const filtered = Object.keys(filters).length > 0
  return (
    <>
      <FilterBar rows={page?.data ?? []} />
      <div
        aria-busy={isPlaceholderData}
        className={clsx('flex min-h-64 flex-col', (isPlaceholderData || (page && error)) && 'dimmed')}
      >
        {!page && <Pending error={error} />}
        {page?.data.length === 0 && (
          <Empty title={filtered ? `No ${log} match` : `No ${log} yet`}>
            {filtered ? 'Clear a filter to see more.' : firstRow[log]}
          </Empty>
        )}
        {page && page.data.length > 0 && (
          <Table label={capitalised(log)} rows={page.data} columns={columns} onOpen={onOpen} />
        )}
      </div>
      <nav aria-label="Pages of the log" className="flex items-center gap-1 border-t py-1.5 pr-1.5 pl-3.5">
        <p className="mr-auto text-xs text-faint">
          Page {cursors.length + 1}
          <span className="max-sm:hidden">. A row opens its decision.</span>
        </p>
        {cursors.length > 1 && (
          <Button tone="quiet" size="small" onClick={() => setPaging({ scope, cursors: [] })}>
            Newest
          </Button>
        )}
        <Button
          tone="quiet"
          size="small"
          disabled={cursors.length === 0}
          onClick={() => setPaging({ scope, cursors: cursors.slice(0, -1) })}
        >
          <ChevronLeft />
          Newer
        </Button>
        <Button
          tone="quiet"
          size="small"
          disabled={!page?.next}
          onClick={() => next && setPaging({ scope, cursors: [...cursors, next] })}
        >
          Older
          <ChevronRight />
        </Button>
      </nav>
    </>
  )
}
