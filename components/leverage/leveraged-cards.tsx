'use client'

import dynamic from 'next/dynamic'
import type { ReactNode } from 'react'
import { Pending } from '@/components/ui/empty'
import { usePositions } from './use-positions'

const PositionCard = dynamic(() => import('./position-card').then((module) => module.PositionCard), {
  loading: () => <Pending />,
})

/** The leveraged positions of one market, or of the whole desk. With none it draws nothing. */
export function LeveragedCards({ market }: { market?: string }): ReactNode {
  const positions = usePositions(market)
  if (positions.length === 0) return null
  return (
    <section
      aria-label="Leveraged positions"
      className="grid grid-cols-[repeat(auto-fit,minmax(min(21rem,100%),1fr))] gap-3"
    >
      <h2 className="sr-only">Leveraged positions</h2>
      {positions.map((position) => (
        <PositionCard key={position.id} position={position} namesMarket={!market} />
      ))}
    </section>
  )
}
