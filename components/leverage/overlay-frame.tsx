import { type ReactNode, useMemo, useState } from 'react'
import type { Box } from '@/components/chart/pane'
import { type Axis, type Scale, valueScale } from '@/components/chart/scales'
import { cents } from '@/components/format/numbers'
import type { Overlay } from './levels'
import { LABEL_ROOM, OverlayLines } from './overlay-lines'

const MARGIN = { top: 18, right: 26, bottom: 24, left: 50 }
/** Kept free under the lowest line, as a share of the prices above it. */
const TINT_ROOM = 0.08

/** How a chart must lay itself out for the lines to fall on its prices. */
export interface Plot {
  readonly margin: Box
  readonly y: Axis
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
  const right = overlay ? LABEL_ROOM : MARGIN.right
  // The chart is drawn again for a new scale, and not for each move of a line.
  const scaleText = JSON.stringify(scale)
  const plot = useMemo(
    () => ({ margin: { ...MARGIN, right }, y: { ...(JSON.parse(scaleText) as Scale), format: cents } }),
    [scaleText, right],
  )
  return (
    <div className="relative isolate size-full">
      {overlay && (
        <div className="pointer-events-none absolute z-1" style={plot.margin}>
          <OverlayLines overlay={overlay} domain={scale.domain} onDrag={(dragging) => hold(dragging ? scale : null)} />
        </div>
      )}
      {children(plot)}
    </div>
  )
}
