'use client'

import dynamic from 'next/dynamic'
import { useQueryState } from 'nuqs'
import { Fragment, type ReactNode } from 'react'
import { type CatalogStrategy, useCatalog } from '@/components/config/use-catalog'
import { useTower } from '@/components/desk/use-tower'
import { StrategyCard } from './strategy-card'
import { StrategyPicker } from './strategy-picker'

const StrategyDetails = dynamic(() => import('./strategy-details').then((module) => module.StrategyDetails), {
  loading: () => null,
})

export function StrategyGrid(): ReactNode {
  const { strategies } = useCatalog()
  const [open, setOpen] = useQueryState('tune')
  const atWork = useTower(({ strategies, positions, orders }) => {
    const withStake = new Set([...positions, ...orders].map(({ strategy }) => strategy))
    return strategies.filter(({ id, enabled }) => enabled || withStake.has(id)).map(({ id }) => id)
  })
  const hasCard = ({ id, shelf }: CatalogStrategy): boolean => shelf === 'main' || id === open || atWork.includes(id)
  return (
    <section aria-label="Strategies">
      <div className="-mt-1 mb-1 flex items-center justify-between pl-3.5">
        <h2 className="caption">Strategies</h2>
        <StrategyPicker strategies={strategies.filter((strategy) => !hasCard(strategy))} onTune={setOpen} />
      </div>
      {/* Dense packing lets the later cards finish the row, so the details unfold under it at any width. */}
      <div className="grid grid-flow-dense grid-cols-1 gap-3 sm:grid-cols-2 md:grid-cols-3 lg:grid-cols-4 min-[88rem]:grid-cols-7">
        {strategies.filter(hasCard).map((strategy) => (
          <Fragment key={strategy.id}>
            <StrategyCard
              strategy={strategy}
              open={strategy.id === open}
              onToggle={() => setOpen(strategy.id === open ? null : strategy.id)}
            />
            {strategy.id === open && <StrategyDetails strategy={strategy} />}
          </Fragment>
        ))}
      </div>
    </section>
  )
}
