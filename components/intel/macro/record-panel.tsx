import { keepPreviousData, useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { read } from '@/components/api/client'
import { percent, signed } from '@/components/format/numbers'
import { Empty, Pending } from '@/components/ui/empty'
import { Panel } from '@/components/ui/panel'
import { type Column, Table, TwoLines } from '@/components/ui/table'
import type { TrackRecordView } from '@/lib/views/macro'

const ENOUGH_CALLS = 30

const COLUMNS: readonly Column<TrackRecordView['horizons'][number]>[] = [
  { header: 'After', cell: ({ hours }) => `${hours} h`, width: 'w-16' },
  {
    header: 'Right',
    cell: ({ right, calls, range }) => (
      <TwoLines below={range ? `likely ${percent(range[0])} to ${percent(range[1])}` : 'none yet'}>
        {right} of {calls}
      </TwoLines>
    ),
  },
  { header: 'BTC rose', cell: ({ rose, calls }) => `${rose} of ${calls}`, width: 'w-20', right: true },
  {
    header: 'Mean',
    cell: ({ meanPercent }) => (meanPercent === null ? '–' : `${signed(meanPercent)}%`),
    width: 'w-20',
    right: true,
  },
]

function Record({ horizons }: TrackRecordView): ReactNode {
  if (horizons.every(({ calls }) => calls === 0))
    return <Empty title="No call has an outcome yet">Long and short calls are marked after 1, 4 and 24 hours.</Empty>
  return (
    <>
      <Table label="Track record" columns={COLUMNS} rows={horizons.map((row) => ({ id: `${row.hours}`, ...row }))} />
      <p className="border-t px-3.5 py-2 text-xs text-faint">
        {horizons.some(({ calls }) => calls < ENOUGH_CALLS) && (
          <span className="text-warn">Under {ENOUGH_CALLS} calls are too few to judge by. </span>
        )}
        Long and short calls whose periods do not overlap. The mean is BTC’s move in the direction called, before any
        costs.
      </p>
    </>
  )
}

export function RecordPanel({ latestId }: { latestId: string }): ReactNode {
  const { data, error } = useQuery({
    queryKey: ['macro record', latestId],
    queryFn: () => read<TrackRecordView>('macro/record'),
    placeholderData: keepPreviousData,
  })
  return <Panel title="Track record">{data ? <Record {...data} /> : <Pending error={error} />}</Panel>
}
