import { clsx } from 'clsx'
import type { ReactNode } from 'react'
import { cents } from '@/components/format/numbers'
import { counted } from '@/lib/core/words'
import type { Levels, Overlay } from './levels'
import { describeHealth } from './words'

function describeDistance({ mark, liquidation }: Levels): string {
  if (liquidation === null) return 'Nothing is borrowed any more'
  if (mark === null) return 'Nobody is bidding'
  return mark > liquidation ? `${cents(mark - liquidation, 1)} above liquidation` : 'At or below liquidation'
}

function Standing({ levels, hint }: { levels: Levels; hint: boolean }): ReactNode {
  const health = levels.health === null ? null : describeHealth(levels.health)
  return (
    <li className="flex gap-x-3 whitespace-nowrap">
      <span className="truncate font-medium text-ink">
        {levels.planned && <span className="text-accent">Planned </span>}
        {levels.name}
      </span>
      <span className={clsx(levels.stale && 'stale')}>{describeDistance(levels)}</span>
      {health && (
        <span className={clsx(levels.stale && 'stale')}>
          Health <span className={clsx('font-medium', health.colour)}>{health.percent}</span>
        </span>
      )}
      {hint && <span className="ml-auto hidden text-faint @2xl:inline">Drag the red line to set the leverage</span>}
    </li>
  )
}

interface OverlayCaptionProps {
  overlay: Overlay | null
  /** The outcome that is not shown, if it has lines. */
  elsewhere: string | null
  onTurn: () => void
}

/** Under a chart: how far each of its positions is from liquidation. */
export function OverlayCaption({ overlay, elsewhere, onTurn }: OverlayCaptionProps): ReactNode {
  if (!overlay?.drawn.length && !elsewhere) return null
  return (
    <ul aria-label="Distance to liquidation" className="border-t px-3.5 py-2 text-xs leading-5 text-soft">
      {overlay?.drawn.map((levels) => (
        <Standing key={levels.id} levels={levels} hint={levels.planned && overlay.drag !== null} />
      ))}
      {overlay && overlay.leftOut > 0 && (
        <li className="text-faint">Not drawn: {counted(overlay.leftOut, 'position')} further from liquidation.</li>
      )}
      {elsewhere && (
        <li>
          <button type="button" onClick={onTurn} className="max-w-full truncate rounded-xs align-top link">
            Show the leverage on {elsewhere}
          </button>
        </li>
      )}
    </ul>
  )
}
