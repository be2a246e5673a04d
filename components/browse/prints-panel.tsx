import { clsx } from 'clsx'
import type { ReactNode } from 'react'
import { cents, decimal } from '@/components/format/numbers'
import { clockTime, day, dayAndTime } from '@/components/format/time'
import { Empty, Pending } from '@/components/ui/empty'
import { Panel } from '@/components/ui/panel'
import { Scroller } from '@/components/ui/scroller'
import type { PrintsView } from '@/lib/views/browse'
import { StaleNote, staleness } from './notes'
import { useBrowse } from './use-source'

function Prints({ data, asOf }: PrintsView): ReactNode {
  return (
    <table aria-label="Prints" className="w-full table-fixed text-right text-xs">
      <thead className="sticky top-0 bg-panel">
        <tr className="caption h-8 *:font-medium">
          <th scope="col" className="w-21 pl-3.5 text-left">
            Time
          </th>
          <th scope="col" className="text-left">
            Taker
          </th>
          <th scope="col" className="w-14">
            Price
          </th>
          <th scope="col" className="w-20 pr-3.5">
            Shares
          </th>
        </tr>
      </thead>
      <tbody>
        {data.map(({ t, side, outcome, price, shares }, place) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: a print has no id, and a row has no state.
          <tr key={place} className="h-5.25">
            <td title={dayAndTime(t)} className="pl-3.5 text-left text-faint">
              {day(t) === day(asOf) ? clockTime(t) : day(t)}
            </td>
            <td className="truncate text-left">
              <span className="text-soft">{side === 'buy' ? 'Bought' : 'Sold'}</span> {outcome}
            </td>
            <td>{cents(price)}</td>
            <td className="pr-3.5 text-soft">{decimal(shares, shares < 10 ? 1 : 0)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  )
}

export function PrintsPanel({ market, followed }: { market: string; followed: boolean }): ReactNode {
  const everyMs = followed ? 2000 : 10_000
  const { data, error } = useBrowse<PrintsView>(`markets/${encodeURIComponent(market)}/prints`, { everyMs })
  const stale = staleness(data, error)
  return (
    <Panel title="Recent prints">
      <div className="px-3.5 pt-2 empty:hidden">
        <StaleNote>{stale}</StaleNote>
      </div>
      {!data && <Pending error={error} />}
      {data?.data.length === 0 && (
        <Empty title="No prints yet">Other people’s trades in this market appear here.</Empty>
      )}
      {data && data.data.length > 0 && (
        <div className={clsx('relative min-h-72 flex-1', stale && 'dimmed')}>
          <Scroller className="absolute inset-0 rounded-b-lg">
            <Prints {...data} />
          </Scroller>
        </div>
      )}
    </Panel>
  )
}
