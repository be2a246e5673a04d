import { clsx } from 'clsx'
import type { ReactNode } from 'react'
import { useTower } from '@/components/desk/use-tower'
import { cents, decimal } from '@/components/format/numbers'
import { Empty } from '@/components/ui/empty'
import type { MarketView } from '@/lib/views/live'
import { type BookRow, bookRows } from './book-rows'

const DEPTH = 6

function Side({ name, rows, largest }: { name: 'Ask' | 'Bid'; rows: (BookRow | null)[]; largest: number }): ReactNode {
  const bar = `color-mix(in oklab, var(${name === 'Bid' ? '--color-accent' : '--color-faint'}) 16%, transparent)`
  return (
    <tbody>
      {rows.map((row, place) => (
        <tr
          key={row ? `at ${row.price}` : place}
          aria-hidden={!row}
          className="h-5.25"
          style={
            row
              ? { background: `linear-gradient(to left, ${bar} ${(row.size / largest) * 100}%, transparent 0)` }
              : undefined
          }
        >
          <td className={clsx('pl-3.5', name === 'Bid' ? 'text-accent' : 'text-ink')}>
            {row && <span className="sr-only">{name} </span>}
            {row && cents(row.price)}
          </td>
          <td className="text-right">
            {row && row.ours > 0 && (
              <span className="rounded-sm bg-accent px-1 text-2xs font-semibold text-on-fill">
                {decimal(row.ours, 1)}
              </span>
            )}
          </td>
          <td className="pr-3.5 text-right text-soft">
            {row && (row.size > 0 ? decimal(row.size, row.size < 10 ? 1 : 0) : '–')}
          </td>
        </tr>
      ))}
    </tbody>
  )
}

function padded(rows: readonly BookRow[]): (BookRow | null)[] {
  return Array.from({ length: DEPTH }, (_, index) => rows[index] ?? null)
}

export function OrderBook({
  market,
  outcome,
}: {
  market: MarketView
  outcome: MarketView['outcomes'][number]
}): ReactNode {
  const orders = useTower((tower) =>
    tower.orders.filter((order) => order.market === market.id && order.status === 'open'),
  )
  const bids = bookRows(outcome, 'buy', orders, DEPTH)
  const asks = bookRows(outcome, 'sell', orders, DEPTH)
  if (bids.length + asks.length === 0) {
    return (
      <Empty title="The book is empty">
        {market.status === 'closed'
          ? 'Trading has ended. Choose another market above.'
          : 'It fills in when the venue sends it.'}
      </Empty>
    )
  }
  const largest = Math.max(1, ...[...bids, ...asks].map(({ size }) => size))
  const spread =
    outcome.bid && outcome.ask ? `Spread ${cents(Number(outcome.ask) - Number(outcome.bid))}` : 'One side is empty'
  return (
    <table
      aria-label={`Order book for ${outcome.name}`}
      className={clsx('w-full table-fixed text-xs', market.bookStale && 'dimmed')}
    >
      <thead>
        <tr className="caption h-8 text-right *:font-medium">
          <th scope="col" className="pl-3.5 text-left">
            Price
          </th>
          <th scope="col">Ours</th>
          <th scope="col" className="pr-3.5">
            Shares
          </th>
        </tr>
      </thead>
      <Side name="Ask" rows={padded(asks).reverse()} largest={largest} />
      <tbody>
        <tr className="h-7 border-y">
          <td colSpan={3} className="px-3.5 text-faint">
            <span className="flex justify-between">
              <span>{spread}</span>
              <span aria-hidden>↑ Asks ↓ Bids</span>
            </span>
          </td>
        </tr>
      </tbody>
      <Side name="Bid" rows={padded(bids)} largest={largest} />
    </table>
  )
}
