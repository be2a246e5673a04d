import { clsx } from 'clsx'
import type { ReactNode } from 'react'
import { Badge, type BadgeTone } from '@/components/ui/badge'
import { DECISION_NAMES, type MacroDecision } from '@/lib/core/macro'

const TONES: Record<MacroDecision, BadgeTone> = {
  long_bias: 'accent',
  short_bias: 'accent',
  watch: 'plain',
  no_trade: 'plain',
  reduce_risk: 'warn',
}

export function DecisionBadge({ decision }: { decision: MacroDecision }): ReactNode {
  return <Badge tone={TONES[decision]}>{DECISION_NAMES[decision]}</Badge>
}

/** Draws a score, which the text beside it already gives, from the middle. `marks` are scores too. */
export function ScoreBar(props: { score: number; marks?: readonly number[]; className?: string }): ReactNode {
  const { score, marks = [], className } = props
  const at = (value: number): string => `${50 + value / 2}%`
  return (
    <span aria-hidden className={clsx('relative block rounded-full bg-line', className)}>
      <span
        className="absolute inset-y-0 rounded-full bg-accent"
        style={{ left: at(Math.min(0, score)), width: `${Math.abs(score) / 2}%` }}
      />
      {[0, ...marks].map((mark) => (
        <span key={mark} className="absolute -inset-y-1 w-px bg-faint" style={{ left: at(mark) }} />
      ))}
    </span>
  )
}
