import { clsx } from 'clsx'
import { TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { dollars } from '@/components/format/numbers'
import { DollarsIfRead } from '@/components/treasury/dollars-if-read'
import { Scroller } from '@/components/ui/scroller'
import { type Column, Table, TwoLines } from '@/components/ui/table'
import { shortAddress } from '@/lib/core/access'
import { capitalised } from '@/lib/core/words'
import type { TreasuryPart } from '@/lib/views/treasury'

const MOST_CAUSES = 3

function whereIs({ place, wallet }: TreasuryPart): string {
  return [place, wallet && shortAddress(wallet)].filter(Boolean).join(' · ')
}

const COLUMNS: Column<TreasuryPart>[] = [
  {
    header: 'Part',
    cell: (part) => (
      <>
        <span title={part.label} className="block truncate">
          {part.label}
        </span>
        <span className="block text-xs whitespace-normal text-faint wrap-anywhere">
          {[whereIs(part), part.note].filter(Boolean).join(' · ')}
        </span>
      </>
    ),
  },
  { header: 'Kind', width: 'w-28', from: 'wide', cell: ({ kind }) => capitalised(kind) },
  {
    header: 'Value',
    width: 'w-36',
    right: true,
    cell: ({ value, fees, money, stale }) => (
      <TwoLines below={fees === null ? money : `${money}, ${dollars(fees)} fees`}>
        <span className={clsx(stale && 'stale')}>
          <DollarsIfRead value={value} />
        </span>
      </TwoLines>
    ),
  },
]

export function PartsTable({ parts }: { parts: readonly TreasuryPart[] }): ReactNode {
  return (
    <Scroller className="max-h-96 rounded-b-lg">
      <Table label="Breakdown" rows={parts} columns={COLUMNS} />
    </Scroller>
  )
}

/** What the total lacks. Parts with one cause share a line, since a dead feed or node fails many at once. */
export function UnavailableParts({ parts }: { parts: readonly TreasuryPart[] }): ReactNode {
  const unread = parts.filter(({ value }) => value === null)
  const causes = new Map<string, TreasuryPart[]>()
  for (const part of unread) {
    const cause = `${whereIs(part)} ${part.note}`
    causes.set(cause, [...(causes.get(cause) ?? []), part])
  }
  if (unread.length === 0) return null
  return (
    <ul aria-label="Unavailable" className="space-y-1 px-3.5 py-2 text-xs text-soft">
      {[...causes].slice(0, MOST_CAUSES).map(
        ([cause, [first, ...others]]) =>
          first && (
            <li key={cause} className="flex gap-2">
              <TriangleAlert className="mt-px size-3.5 shrink-0 text-warn" />
              <span className="min-w-0 wrap-anywhere">
                <span className="font-medium text-ink">
                  {first.label}
                  {others.length > 0 && ` and ${others.length} more`}
                </span>
                {first.place && ` (${whereIs(first)})`}: not in the total. {first.note}
              </span>
            </li>
          ),
      )}
      {causes.size > MOST_CAUSES && <li className="pl-5.5 text-faint">The breakdown lists the others.</li>}
    </ul>
  )
}
