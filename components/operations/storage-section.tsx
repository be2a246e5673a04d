'use client'

import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { useMe } from '@/components/access/use-me'
import { read } from '@/components/api/client'
import { decimal } from '@/components/format/numbers'
import { dayAndTime } from '@/components/format/time'
import { Caution } from '@/components/ui/caution'
import { Meter } from '@/components/ui/meter'
import { Stat } from '@/components/ui/stat'
import { type Column, Table } from '@/components/ui/table'
import { inBytes } from '@/lib/core/words'
import type { StorageView } from '@/lib/views/storage'
import { PolledSection } from './polled-section'

const POLL_MS = 30_000

type Part = StorageView['folders'][number] & { readonly rows?: number }

const nameColumn = (header: string): Column<Part> => ({
  header,
  cell: ({ name, kept }) => (
    <span className="block whitespace-normal">
      {name} <span className="block text-xs text-faint">{kept}</span>
    </span>
  ),
})
const SIZE: Column<Part> = { header: 'Size', right: true, width: 'w-24', cell: ({ bytes }) => inBytes(bytes) }
const ROWS: Column<Part> = {
  header: 'Rows, about',
  right: true,
  width: 'w-32',
  from: 'medium',
  cell: ({ rows = 0 }) => decimal(rows),
}

function Summary({ storage: { disk, database, folders } }: { storage: StorageView }): ReactNode {
  return (
    <div className="grid gap-2.5 p-3.5">
      <div className="flex flex-wrap gap-x-10 gap-y-2">
        <Stat label="Disk free">
          {disk ? inBytes(disk.freeBytes) : '–'}
          {disk && <span className="text-xs font-normal text-faint">of {inBytes(disk.totalBytes)}</span>}
        </Stat>
        <Stat label="Database">{database ? inBytes(database.bytes) : '–'}</Stat>
        <Stat label="Last pruned">{database?.prunedAt ? dayAndTime(database.prunedAt) : '–'}</Stat>
      </div>
      {disk && <Meter share={1 - disk.freeBytes / disk.totalBytes} />}
      {disk && disk.freeBytes < disk.lowBytes && (
        <Caution>
          Under {inBytes(disk.lowBytes)} is free. Make room, delete some tapes in the lab, or lower
          TOWER_RECORDING_CAP_MB and restart.
        </Caution>
      )}
      {!database && <Caution>The database cannot be reached, so its tables are not shown.</Caution>}
      {!folders.some(({ id }) => id === 'postgres') && (
        <p className="text-xs text-faint">
          The tower cannot see the disk of an outside Postgres. Watch that one there.
        </p>
      )}
    </div>
  )
}

function Storage(): ReactNode {
  const query = useQuery({
    queryKey: ['storage'],
    queryFn: () => read<StorageView>('storage'),
    refetchInterval: POLL_MS,
  })
  const about =
    'What the tower stores, and for how long. The record of money, and files that you added, are never pruned.'
  return (
    <PolledSection id="storage" title="Storage" about={about} query={query}>
      {(storage) => (
        <>
          <Summary storage={storage} />
          {storage.database && (
            <Table
              label="Tables"
              rows={storage.database.parts}
              columns={[nameColumn('Tables, and how long kept'), ROWS, SIZE]}
            />
          )}
          <Table label="Files" rows={storage.folders} columns={[nameColumn('Files, and how long kept'), SIZE]} />
        </>
      )}
    </PolledSection>
  )
}

/** It is about the whole tower, so traders do not see it. */
export function StorageSection(): ReactNode {
  return useMe().role !== 'trader' && <Storage />
}
