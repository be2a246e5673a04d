import { clsx } from 'clsx'
import { type ReactNode, useLayoutEffect, useRef, useState } from 'react'
import { cents } from '@/components/format/numbers'
import { type Levels, type Overlay, spreadLabels } from './levels'
import { LineHandle } from './line-handle'

/** To the right of the plot, in pixels. */
export const LABEL_ROOM = 92
const LABEL_GAP = 20
const LEADER_WIDTH = 8
const NAME_ROOM = 36

const KINDS = {
  entry: { word: 'Entry', colour: 'text-soft', dashes: '5 4' },
  mark: { word: 'Mark', colour: 'text-gain', dashes: undefined },
  liquidation: { word: 'Liq.', colour: 'text-loss', dashes: undefined },
}

interface Line {
  readonly kind: keyof typeof KINDS
  readonly price: number
  readonly of: Levels
}

/** From the top down. Positions share one mark, and lines that would read the same are drawn once. */
function linesOf(drawn: readonly Levels[]): Line[] {
  const lines = drawn.flatMap((of, index) =>
    (['entry', 'mark', 'liquidation'] as const).flatMap((kind) => {
      const price = of[kind]
      return price === null || (kind === 'mark' && index > 0) ? [] : { kind, price, of }
    }),
  )
  const textOf = ({ kind, price }: Line): string => kind + cents(price, 1)
  return lines
    .filter((line) => lines.find((first) => textOf(first) === textOf(line)) === line)
    .sort((a, b) => b.price - a.price)
}

interface OverlayLinesProps {
  overlay: Overlay
  domain: readonly [number, number]
  onDrag: (dragging: boolean) => void
}

/** Fills the chart's plot, and puts its labels to the right of it. */
export function OverlayLines({ overlay: { drawn, drag }, domain: [low, high], onDrag }: OverlayLinesProps): ReactNode {
  const box = useRef<HTMLDivElement>(null)
  const [{ width, height }, setSize] = useState({ width: 0, height: 0 })
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => entry && setSize(entry.contentRect))
    if (box.current) observer.observe(box.current)
    return () => observer.disconnect()
  }, [])
  const yOf = (price: number): number => Math.min(1, Math.max(0, (high - price) / (high - low))) * height
  const [lead] = drawn
  const floor = lead?.liquidation ?? null
  const lines = height > 0 ? linesOf(drawn) : []
  const places = spreadLabels(
    lines.map(({ price }) => yOf(price)),
    LABEL_GAP,
    height,
  )
  const look = ({ kind, of }: Line): string => clsx(KINDS[kind].colour, of.stale && 'dimmed')
  return (
    <div ref={box} className="relative size-full">
      <svg aria-hidden className="absolute size-full overflow-visible">
        {floor !== null && <rect y={yOf(floor)} width={width} height={height - yOf(floor)} className="fill-loss/10" />}
        {lines.map((line, index) => (
          <path
            key={`${line.of.id} ${line.kind}`}
            d={`M0 ${yOf(line.price)}H${width}L${width + LEADER_WIDTH} ${places[index]}`}
            strokeDasharray={KINDS[line.kind].dashes}
            strokeWidth={line.kind === 'liquidation' && line.of === lead ? 1.5 : 1}
            className={clsx('fill-none stroke-current', look(line), line.of !== lead && 'opacity-60')}
          />
        ))}
        {/* Side by side, since the lines of several positions can lie close together. */}
        {drawn.length > 1 &&
          drawn.map(
            ({ id, name, planned, liquidation }, index) =>
              liquidation !== null &&
              !planned && (
                <text
                  key={id}
                  x={4 + index * NAME_ROOM}
                  y={yOf(liquidation) + 12}
                  className="fill-loss text-2xs font-medium"
                >
                  {name.split(' ')[0]}
                </text>
              ),
          )}
      </svg>
      <ul aria-label="Leverage lines">
        {lines.map((line, index) => (
          <li
            key={`${line.of.id} ${line.kind}`}
            className={clsx(
              'absolute flex h-4.5 w-19 -translate-y-1/2 items-center justify-between rounded px-1.5 text-2xs',
              line.of === lead && 'bg-current/12 font-medium',
              look(line),
            )}
            style={{ top: places[index], left: width + LEADER_WIDTH }}
          >
            {KINDS[line.kind].word} <span>{cents(line.price, 1)}</span>
          </li>
        ))}
      </ul>
      {drag && lead?.planned && floor !== null && height > 0 && (
        <LineHandle drag={drag} price={floor} y={yOf(floor)} pricePerPixel={(high - low) / height} onDrag={onDrag} />
      )}
    </div>
  )
}
