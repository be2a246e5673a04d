import { type KeyboardEvent, type PointerEvent, type ReactNode, useState } from 'react'
import type { Box } from './pane'

interface CursorProps<Point> {
  title: string
  box: Box
  /** From left to right. */
  points: readonly Point[]
  across: (point: Point) => number
  tip: (point: Point) => ReactNode
  /** The drawing. It is made by the parent, so that a move of the cursor does not make it again. */
  children: ReactNode
}

const STEPS: Readonly<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  PageUp: -10,
  PageDown: 10,
  Home: Number.NEGATIVE_INFINITY,
  End: Number.POSITIVE_INFINITY,
}
const TIP_GAP = 10

/** Reads out the point that the pointer is nearest to, or that the arrow keys have reached. */
export function Cursor<Point>({ title, box, points, across, tip, children }: CursorProps<Point>): ReactNode {
  const [at, setAt] = useState<{ pixel: number } | { index: number } | null>(null)

  function nearest(pixel: number): number {
    const distances = points.map((point) => Math.abs(across(point) - pixel))
    return distances.indexOf(Math.min(...distances))
  }

  const last = points.length - 1
  const index = at && ('pixel' in at ? nearest(at.pixel) : Math.min(at.index, last))
  const point = index === null ? undefined : points[index]
  const x = point === undefined ? 0 : across(point)
  const onLeft = x > (box.left + box.right) / 2

  function follow({ clientX, currentTarget }: PointerEvent): void {
    setAt({ pixel: clientX - currentTarget.getBoundingClientRect().left })
  }

  function step(event: KeyboardEvent): void {
    if (event.key === 'Escape') setAt(null)
    const by = STEPS[event.key]
    if (by === undefined) return
    event.preventDefault()
    setAt({ index: Math.max(0, Math.min(last, (index ?? last) + by)) })
  }

  return (
    <div
      role="application"
      aria-roledescription="chart"
      aria-label={title}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys move along the chart
      tabIndex={0}
      className="absolute inset-0 -outline-offset-2"
      onPointerDown={follow}
      onPointerMove={follow}
      // A finger leaves as it lifts, and has hidden the tip until then.
      onPointerLeave={({ pointerType }) => pointerType !== 'touch' && setAt(null)}
      onFocus={() => setAt((held) => held ?? { index: last })}
      onBlur={() => setAt(null)}
      onKeyDown={step}
    >
      {children}
      <div aria-live="polite" className="pointer-events-none">
        {point !== undefined && (
          <>
            <div className="absolute w-px bg-edge" style={{ left: x, top: box.top, height: box.bottom - box.top }} />
            <div
              role="tooltip"
              className="absolute z-2 w-max rounded-md border border-edge bg-panel px-2.5 py-2 text-xs shadow-float"
              style={{
                top: box.top,
                // Percentages are of the tip's own width here, which keeps it inside a narrow chart.
                translate: onLeft
                  ? `max(0px, ${x - TIP_GAP}px - 100%)`
                  : `min(${x + TIP_GAP}px, ${box.right}px - 100%)`,
              }}
            >
              {tip(point)}
            </div>
          </>
        )}
      </div>
    </div>
  )
}
