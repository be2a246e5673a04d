import { clsx } from 'clsx'
import dynamic from 'next/dynamic'
import { type ReactNode, useState } from 'react'
import { useTower } from '@/components/desk/use-tower'
import { cents, decimal, dollars } from '@/components/format/numbers'
import { bookRows } from '@/components/market/book-rows'
import { Button } from '@/components/ui/button'
import { Empty, Pending } from '@/components/ui/empty'
import { Panel } from '@/components/ui/panel'
import { Scroller } from '@/components/ui/scroller'
import type { DepthView } from '@/lib/views/browse'
import { accumulate, type DepthRow } from './depth-rows'
import { StaleNote, staleness } from './notes'
import { useBrowse } from './use-source'

const DepthChart = dynamic(() => import('./depth-chart').then((module) => module.DepthChart), {
  loading: () => <Pending />,
})

const LEVELS = 12

function Side({ name, rows, deepest }: { name: 'Bid' | 'Ask'; rows: readonly DepthRow[]; deepest: number }): ReactNode {
  const bar = `color-mix(in oklab, var(${name === 'Bid' ? '--color-accent' : '--color-faint'}) 14%, transparent)`
  return (
    <table aria-label={`${name}s`} className="w-full text-right text-xs whitespace-nowrap">
      <thead>
        <tr className="caption h-8 *:font-medium">
          <th scope="col" className="pl-3.5 text-left">
            {name}
          </th>
          <th scope="col">Shares</th>
          <th scope="col" className="pr-3.5">
            Total
          </th>
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr
            key={row.price}
            className="h-5.25"
            style={{
              background: `linear-gradient(to ${name === 'Bid' ? 'left' : 'right'}, ${bar} ${(row.shares / deepest) * 100}%, transparent 0)`,
            }}
          >
            <td className={clsx('pl-3.5 text-left', name === 'Bid' && 'text-accent')}>
              {cents(row.price)}
              {row.ours > 0 && (
                <span
                  title="Our open orders"
                  className="ml-1.5 rounded-sm bg-accent px-1 text-2xs font-semibold text-on-fill"
                >
                  <span className="sr-only">Ours: </span>
                  {decimal(row.ours, 1)}
                </span>
              )}
            </td>
            <td className="text-soft">{row.size > 0 ? decimal(row.size, row.size < 10 ? 1 : 0) : '–'}</td>
            <td className="pr-3.5 text-faint">{dollars(row.dollars, 0)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  )
}

export function DepthPanel({
  market,
  outcome,
  followed,
}: {
  market: string
  outcome: number
  /** Its id, if the desk follows it. */
  followed: string | undefined
}): ReactNode {
  const [all, setAll] = useState(false)
  const { data, error } = useBrowse<DepthView>(`markets/${encodeURIComponent(market)}/depth`, {
    everyMs: followed ? 1000 : 4000,
    version: String(followed),
  })
  const orders = useTower((tower) =>
    tower.orders.filter((order) => order.market === followed && order.status === 'open'),
  )
  const book = data?.outcomes[outcome]
  const side = (name: 'buy' | 'sell'): DepthRow[] =>
    book ? accumulate(bookRows(book, name, orders, Number.POSITIVE_INFINITY)) : []
  const whole = { bids: side('buy'), asks: side('sell') }
  const [bids, asks] = all ? [whole.bids, whole.asks] : [whole.bids.slice(0, LEVELS), whole.asks.slice(0, LEVELS)]
  const deepest = Math.max(1, bids.at(-1)?.shares ?? 0, asks.at(-1)?.shares ?? 0)
  const [bid, ask] = [book?.bids[0], book?.asks[0]]
  const stale = staleness(data, error)
  const spread = bid && ask && ` · spread ${cents(Number(ask.price) - Number(bid.price))}`
  const hasMore = Math.max(whole.bids.length, whole.asks.length) > LEVELS
  return (
    <Panel
      title="Depth"
      beside={
        <span className="min-w-0 flex-1 truncate text-xs text-faint">
          {book?.name}
          {spread}
        </span>
      }
      actions={
        hasMore && (
          <Button tone="quiet" size="small" onClick={() => setAll(!all)}>
            {all ? `Best ${LEVELS} levels` : 'Whole book'}
          </Button>
        )
      }
    >
      <div className="px-3.5 pt-2 empty:hidden">
        <StaleNote>{stale}</StaleNote>
      </div>
      {!book && <Pending error={error} />}
      {book && bids.length + asks.length === 0 && (
        <Empty title="The book is empty">It fills in when someone offers to buy or sell.</Empty>
      )}
      {bids.length + asks.length > 0 && (
        <div className={clsx(stale && 'dimmed')}>
          <div className="h-36">
            <DepthChart bids={bids} asks={asks} />
          </div>
          <Scroller className="grid grid-cols-2 items-start border-t pb-2">
            <Side name="Bid" rows={bids} deepest={deepest} />
            <Side name="Ask" rows={asks} deepest={deepest} />
          </Scroller>
        </div>
      )}
    </Panel>
  )
}
