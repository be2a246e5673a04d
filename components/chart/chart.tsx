import { type ReactNode, useCallback, useState } from 'react'
import { Cursor } from './cursor'
import { type Box, Pane, type PaneContent } from './pane'
import { type Axis, fittingLabels, linear } from './scales'

interface ChartProps<Point> extends PaneContent<Point> {
  title: string
  /** From left to right. */
  points: readonly Point[]
  xOf: (point: Point) => number
  x: Axis
  /** In pixels. The axes are labelled in the left and bottom ones. */
  margin: Box
  /** A second, low pane under the first. */
  strip?: PaneContent<Point> & { height: number; gap: number }
  /** Places on the x axis that get a dashed line. */
  joins?: readonly number[]
  tip: (point: Point) => ReactNode
  /** Drawn over the series. It is given the pixels of a place on the axes. */
  marks?: (place: (x: number, y: number) => { x: number; y: number }) => ReactNode
}

type Size = { width: number; height: number }

function Drawing<Point>({ size, ...props }: ChartProps<Point> & { size: Size }): ReactNode {
  const { title, points, xOf, x, margin, strip, joins = [], tip, marks, ...main } = props
  const whole = { ...margin, right: size.width - margin.right, bottom: size.height - margin.bottom }
  const upper = { ...whole, bottom: whole.bottom - (strip ? strip.height + strip.gap : 0) }
  const placeX = linear(x.domain, whole.left, whole.right)
  const placeY = linear(main.y.domain, upper.bottom, upper.top)
  const shared = { points, across: (point: Point) => placeX(xOf(point)) }
  return (
    <Cursor {...shared} title={title} box={whole} tip={tip}>
      <svg aria-hidden="true" className="size-full fill-faint text-2xs select-none">
        <path
          d={joins.map((join) => `M${placeX(join)},${upper.top}V${upper.bottom}`).join('')}
          strokeDasharray="3 3"
          className="stroke-edge"
        />
        <Pane {...shared} {...main} box={upper} />
        {strip && <Pane {...shared} {...strip} box={{ ...whole, top: whole.bottom - strip.height }} />}
        {fittingLabels(x, placeX, size.width - 2).map(({ tick, text, at }) => (
          <text key={tick} x={at} y={whole.bottom + 17} textAnchor="middle">
            {text}
          </text>
        ))}
        {marks?.((across, up) => ({ x: placeX(across), y: placeY(up) }))}
      </svg>
    </Cursor>
  )
}

/** Lines and areas that fill their parent. Plain SVG, because a chart library would be a third of the tower's script. */
export function Chart<Point>(props: ChartProps<Point>): ReactNode {
  const [size, setSize] = useState<Size | null>(null)
  const measure = useCallback((element: HTMLDivElement) => {
    const observer = new ResizeObserver(() => setSize({ width: element.clientWidth, height: element.clientHeight }))
    observer.observe(element)
    return () => observer.disconnect()
  }, [])
  return (
    <div ref={measure} className="relative size-full">
      {size && <Drawing {...props} size={size} />}
    </div>
  )
}
