import { type ReactNode, type SVGProps, useId } from 'react'
import { areaPath, linePath, type Step } from './paths'
import { type Axis, linear } from './scales'

export interface Series<Point> {
  name: string
  /** Null leaves a gap. */
  value: (point: Point) => number | null
  /** Fills the space from the line to a level, or to a second line. */
  fill?: { to: number | ((point: Point) => number | null); opacity: number }
  step?: Step
  /** Marks each point, for when there are too few to make a line. */
  dots?: boolean
  look: Pick<SVGProps<SVGPathElement>, 'stroke' | 'strokeWidth' | 'strokeOpacity' | 'strokeDasharray'>
}

export interface PaneContent<Point> {
  y: Axis
  series: readonly Series<Point>[]
  /** Draws a line across at each tick. */
  grid?: boolean
  /** Values that get a stronger line across, such as zero. */
  levels?: readonly number[]
}

export interface Box {
  top: number
  right: number
  bottom: number
  left: number
}

interface PaneProps<Point> extends PaneContent<Point> {
  box: Box
  points: readonly Point[]
  across: (point: Point) => number
}

/** Leaves room for the width of a line, or a dot, that lies on an edge. */
const SLACK = 3

/** Series on one value axis. */
export function Pane<Point>({ box, points, across, y, series, grid, levels = [] }: PaneProps<Point>): ReactNode {
  const clip = useId()
  const up = linear(y.domain, box.bottom, box.top)
  const rules = (values: readonly number[]): string =>
    values.map((at) => `M${box.left},${up(at)}H${box.right}`).join('')

  function draw({ name, value, fill, step, dots, look }: Series<Point>): ReactNode {
    const to = fill?.to ?? 0
    const spots = points.map((point) => {
      const [level, base] = [value(point), typeof to === 'number' ? to : to(point)]
      return level === null || base === null ? null : { x: across(point), y: up(level), base: up(base) }
    })
    const baseLine = typeof to === 'number' ? '' : linePath(spots, 'base', step)
    return (
      <g key={name}>
        {fill && <path d={areaPath(spots, step)} fill={look.stroke} fillOpacity={fill.opacity} />}
        <path data-series={name} d={linePath(spots, 'y', step) + baseLine} fill="none" {...look} />
        {dots && spots.map((spot) => spot && <circle key={spot.x} cx={spot.x} cy={spot.y} r={2} fill={look.stroke} />)}
      </g>
    )
  }

  return (
    <>
      {grid && <path d={rules(y.ticks)} className="stroke-line" />}
      <path d={rules(levels)} className="stroke-edge" />
      {y.ticks.map((tick) => (
        <text key={tick} x={box.left - 8} y={up(tick) + 4} textAnchor="end">
          {y.format(tick)}
        </text>
      ))}
      <clipPath id={clip}>
        <rect y={box.top - SLACK} width="100%" height={Math.max(0, box.bottom - box.top) + 2 * SLACK} />
      </clipPath>
      <g clipPath={`url(#${clip})`} strokeLinejoin="round">
        {series.map(draw)}
      </g>
    </>
  )
}
