import { clsx } from 'clsx'
import type { ReactNode } from 'react'
import { percent, signed, signOf } from '@/components/format/numbers'
import { Badge } from '@/components/ui/badge'
import { FLAG_NAMES } from '@/lib/core/crypto-target'
import type { TargetView } from '@/lib/views/crypto'

const LEVEL = new Intl.NumberFormat('en-US', { style: 'currency', currency: 'USD', maximumSignificantDigits: 6 })
const SPANS = ['1 h', '24 h', '7 d']
const COLOURS = { '+': 'text-gain', '−': 'text-loss', '': 'text-soft' }

/** Keeps the digits of a coin that costs a thousandth of a cent. */
export function level(price: number): string {
  return LEVEL.format(price).replace(/\.\d$/, '$&0')
}

/** Only a certainty reads as 0% or 100%, and the model has none. */
export function chanceText(chance: number): string {
  return chance < 0.001 ? '<0.1%' : chance > 0.999 ? '>99.9%' : percent(chance, 1)
}

export function distanceText(distance: number): string {
  return `${signed(distance * 100, 1)}%`
}

export function Missing(): ReactNode {
  return (
    <span className="text-faint">
      <span aria-hidden>—</span>
      <span className="sr-only">Missing</span>
    </span>
  )
}

interface FigureProps {
  value: number | null
  format: (value: number) => string
  stale?: boolean
}

export function Figure({ value, format, stale }: FigureProps): ReactNode {
  if (value === null) return <Missing />
  return (
    <span title={stale ? 'Stale' : undefined} className={clsx(stale && 'stale')}>
      {format(value)}
    </span>
  )
}

export function Chance({ model }: Pick<TargetView, 'model'>): ReactNode {
  return (
    <span title={model.note}>{model.touched ? 'Touched' : <Figure value={model.chance} format={chanceText} />}</span>
  )
}

export function Changes({ changes }: Pick<TargetView, 'changes'>): ReactNode {
  return changes.map((change, index) => (
    <span key={SPANS[index]} className="whitespace-nowrap">
      <span className="text-faint">{SPANS[index]} </span>
      {change === null ? <Missing /> : <span className={COLOURS[signOf(change, 1)]}>{signed(change, 1)}%</span>}
    </span>
  ))
}

export function isFlagged({ heuristic: { flag } }: TargetView): boolean {
  return flag === 'underpriced' || flag === 'overpriced'
}

export function FlagBadge({ target }: { target: TargetView }): ReactNode {
  const { flag, note } = target.heuristic
  const title = note ?? undefined
  if (isFlagged(target) || flag === 'fair') {
    return (
      <Badge tone={flag === 'fair' ? 'plain' : 'accent'} title={title}>
        {FLAG_NAMES[flag]}
      </Badge>
    )
  }
  return (
    <span title={title} className="text-xs text-faint">
      {FLAG_NAMES[flag]}
    </span>
  )
}

/** `BTC touches $150,000 or higher`. Null unless all of that could be read. */
export function readingText({ coin, kind, direction, target, upper }: TargetView['reading']): string | null {
  if (!coin || !kind || !direction || target === null) return null
  if (kind === 'touch')
    return `${coin.symbol} touches ${level(target)} or ${direction === 'above' ? 'higher' : 'lower'}`
  return `${coin.symbol} finishes ${direction} ${level(target)}${upper === null ? '' : ` and ${level(upper)}`}`
}
