import dynamic from 'next/dynamic'
import type { ReactNode } from 'react'
import { Empty, Pending } from '@/components/ui/empty'
import { type Curve, lookOfRun } from './curves'

const EquityChart = dynamic(() => import('./equity-chart').then((module) => module.EquityChart), {
  loading: () => <Pending />,
})

export function RunStroke({ index }: { index: number }): ReactNode {
  return (
    <svg aria-hidden="true" className="mr-1.5 inline-block h-2 w-5 shrink-0">
      <line x2="20" y1="4" y2="4" strokeWidth="2" {...lookOfRun(index)} />
    </svg>
  )
}

export function Equity({ curves, className }: { curves: readonly Curve[]; className: string }): ReactNode {
  if (curves.every(({ points }) => points.length < 2)) {
    return <Empty title="Too short to draw">A longer tape gives a curve.</Empty>
  }
  return (
    <>
      <div className={className}>
        <EquityChart curves={curves} />
      </div>
      {curves.length > 1 && (
        <p className="flex flex-wrap gap-x-4 gap-y-1 px-3.5 pb-2.5 text-xs text-soft">
          {curves.map(({ name }, index) => (
            <span key={name} className="max-w-full truncate">
              <RunStroke index={index} />
              {name}
            </span>
          ))}
        </p>
      )}
    </>
  )
}
