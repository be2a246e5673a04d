import { type ReactNode, useMemo, useState } from 'react'
import { type Scale, valueScale } from '@/components/ui/chart'
import type { Overlay } from './levels'
import { LABEL_ROOM, OverlayLines } from './overlay-lines'

const TOP = 18
const RIGHT = 26
const PRICE_AXIS_WIDTH = 50
const TIME_AXIS_HEIGHT = 24
/** Kept free under the lowest line, as a share of the prices above it. */
const TINT_ROOM = 0.08

/** How a chart must lay itself out for the lines to fall on its prices. */
export interface Plot {
  readonly margin: { top: number; right: number }
  readonly priceAxis: Scale & { width: number; allowDataOverflow: boolean }
  readonly timeAxisHeight: number
}

interface OverlayFrameProps {
  overlay: Overlay | null
  /** The chart's own. */
  prices: readonly number[]
  leastStep: number
  children: (plot: Plot) => ReactNode
}

function withLines(own: readonly number[], { drawn, drag }: Overlay): number[] {
  // With every stop inside it, the axis stays as it is while the slider moves.
  const stops = drag?.stops.map(({ liquidation }) => liquidation) ?? []
  const lines = drawn
    .flatMap(({ entry, mark, liquidation }) => [entry, mark, liquidation])
    .filter((price) => price !== null)
  const all = [...own, ...lines, ...stops]
  const lowest = Math.min(...lines, ...stops, Math.max(...all))
  return [...all, Math.max(0, lowest - (Math.max(...all) - lowest) * TINT_ROOM)]
}

/** Gives a price chart an axis that takes in the overlay's lines, and lays them over it. */
export function OverlayFrame({ overlay, prices, leastStep, children }: OverlayFrameProps): ReactNode {
  const [held, hold] = useState<Scale | null>(null)
  const fitted = valueScale(overlay ? withLines(prices, overlay) : prices, leastStep)
  const scale = held ?? fitted
  const right = overlay ? LABEL_ROOM : RIGHT
  // The chart is slow to draw, so it is drawn again for a new scale, and not for each move of a line.
  const scaleText = JSON.stringify(scale)
  const isHeld = held !== null
  const plot = useMemo(
    () => ({
      margin: { top: TOP, right },
      priceAxis: { ...(JSON.parse(scaleText) as Scale), width: PRICE_AXIS_WIDTH, allowDataOverflow: isHeld },
      timeAxisHeight: TIME_AXIS_HEIGHT,
    }),
    [scaleText, right, isHeld],
  )
  return (
    <div className="relative isolate size-full">
      {overlay && (
        <div
          className="pointer-events-none absolute z-1"
          style={{ top: TOP, right, bottom: TIME_AXIS_HEIGHT, left: PRICE_AXIS_WIDTH }}
        >
          <OverlayLines overlay={overlay} domain={scale.domain} onDrag={(dragging) => hold(dragging ? scale : null)} />
        </div>
      )}
      {children(plot)}
    </div>
  )
}
