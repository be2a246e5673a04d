import { useQuery } from '@tanstack/react-query'
import dynamic from 'next/dynamic'
import { memo, type ReactNode, useCallback } from 'react'
import { read } from '@/components/api/client'
import { useDeskId } from '@/components/desk/desk-context'
import { isRunning, useTower } from '@/components/desk/use-tower'
import type { Overlay } from '@/components/leverage/levels'
import { Empty, Pending } from '@/components/ui/empty'
import type { PricePoint } from '@/lib/views/live'
import type { FillView } from '@/lib/views/records'
import type { Page } from '@/lib/views/tower'
import { complement } from './seen-from'

// The chart library is the page's largest part, and Halt must not wait for it.
const PriceChart = dynamic(() => import('./price-chart').then((module) => module.PriceChart), {
  loading: () => <Pending />,
})

const REFRESH_MS = 1500
const MOST_FILLS = 200
const NO_FILLS: FillView[] = []

function flipped({ t, bid, ask, fairValue }: PricePoint): PricePoint {
  const flip = (price: number | null): number | null => (price === null ? null : complement(price))
  return { t, bid: flip(ask), ask: flip(bid), fairValue: flip(fairValue) }
}

interface PriceHistoryProps {
  market: string
  outcome: string
  /** The desk samples only a market's first outcome; the second is its mirror. */
  second: boolean
  overlay: Overlay | null
}

export const PriceHistory = memo(function PriceHistory({
  market,
  outcome,
  second,
  overlay,
}: PriceHistoryProps): ReactNode {
  const desk = useDeskId()
  const running = useTower((tower) => isRunning(tower.desk))
  const { data: points, error } = useQuery({
    queryKey: ['prices', desk, market, running],
    queryFn: () => read<Page<PricePoint>>(`markets/${encodeURIComponent(market)}/prices`, { desk }),
    select: useCallback(({ data }: Page<PricePoint>) => (second ? data.map(flipped) : data).toReversed(), [second]),
    refetchInterval: running && REFRESH_MS,
  })
  const { data: fills } = useQuery({
    queryKey: ['fills', desk, market],
    queryFn: () => read<Page<FillView>>('fills', { desk, market, limit: MOST_FILLS }),
  })
  if (!points) return <Pending error={error} />
  if (points.every(({ bid, ask }) => bid === null && ask === null)) {
    return <Empty title="No prices yet">The chart starts with this market’s first quote.</Empty>
  }
  return <PriceChart outcome={outcome} points={points} fills={fills?.data ?? NO_FILLS} overlay={overlay} />
})
