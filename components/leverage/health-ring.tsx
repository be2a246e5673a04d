import { clsx } from 'clsx'
import type { ReactNode } from 'react'
import { describeHealth } from './words'

const CIRCLE = { cx: 32, cy: 32, r: 29, fill: 'none', strokeWidth: 5, pathLength: 100 }

export function HealthRing({ health, stale }: { health: number; stale: boolean }): ReactNode {
  const { percent, word, colour } = describeHealth(health)
  return (
    // biome-ignore lint/a11y/useSemanticElements: a <meter> cannot be drawn as a ring
    <div
      role="meter"
      aria-label="Health"
      aria-valuemin={0}
      aria-valuemax={100}
      aria-valuenow={Math.floor(health)}
      aria-valuetext={`${percent}, ${word}${stale ? ', stale' : ''}`}
      className={clsx('relative grid size-16 shrink-0 place-content-center text-center', colour, stale && 'dimmed')}
    >
      <svg aria-hidden viewBox="0 0 64 64" className="absolute inset-0 -rotate-90">
        <circle {...CIRCLE} className="stroke-current opacity-15" />
        <circle
          {...CIRCLE}
          strokeLinecap="round"
          strokeDasharray={`${health} 100`}
          className="stroke-current duration-300 motion-safe:transition-[stroke-dasharray]"
        />
      </svg>
      <span className="text-base leading-4 font-semibold">{percent}</span>
      <span className="text-2xs leading-3.5 text-faint">health</span>
    </div>
  )
}
