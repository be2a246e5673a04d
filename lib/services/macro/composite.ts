import { BIAS_SCORE, MACRO_PARTS, type MacroDecision, type MacroPart } from '@/lib/core/macro'
import { totalOf } from '@/lib/core/numbers'
import type { PartView } from '@/lib/views/macro'
import { type Finding, rounded, withinOne } from './part'

/** They sum to 90, and are scaled up alike: a tenth that always said neutral would only move the thresholds. */
const WEIGHTS: Readonly<Record<MacroPart, number>> = { chart: 35, news: 30, odds: 25 }
const BIAS_CONFIDENCE = 0.65
const LEAST_CONFIDENCE = 0.5

interface Failed {
  readonly failure: string
}

type Findings = Readonly<Record<MacroPart, Omit<Finding<unknown>, 'shown'> | Failed>>

interface Composite {
  readonly score: number
  readonly confidence: number
  readonly parts: PartView[]
}

const weightOf = (part: MacroPart): number => WEIGHTS[part] / totalOf(MACRO_PARTS, (each) => WEIGHTS[each])

/** What a part read, with each item's points in terms of the whole score. */
export function shownOf<Shown extends { points: number }>(part: MacroPart, found: Finding<Shown> | Failed): Shown[] {
  if ('failure' in found) return []
  return found.shown.map((item) => ({ ...item, points: rounded(item.points * weightOf(part), 1) }))
}

/** Confidence is how much the parts had to go on, times how well they agree. It is not the chance of being right. */
export function compose(findings: Findings, hasFailed: boolean): Composite {
  const parts = MACRO_PARTS.map((part): PartView => {
    const [found, weight] = [findings[part], weightOf(part)]
    if ('failure' in found) return { part, weight, score: null, evidence: null, points: 0, summary: found.failure }
    const points = hasFailed ? 0 : rounded(weight * found.score, 1)
    const [score, evidence] = [rounded(found.score, 1), rounded(found.evidence, 2)]
    return { part, weight, score, evidence, points, summary: found.summary }
  })
  if (hasFailed) return { score: 0, confidence: 0, parts }
  // Parts that would each call the same bias agree, however far apart their scores are.
  const stanceOf = ({ score }: PartView): number => withinOne((score ?? 0) / BIAS_SCORE)
  const stance = totalOf(parts, (part) => part.weight * stanceOf(part))
  const spread = totalOf(parts, (part) => part.weight * Math.abs(stanceOf(part) - stance))
  const score = totalOf(parts, ({ points }) => points)
  const evidence = totalOf(parts, (part) => part.weight * (part.evidence ?? 0))
  return { score: rounded(score, 0), confidence: rounded(evidence * (1 - spread), 2), parts }
}

/** What the market alone says. */
export function callOf({ score, confidence }: Omit<Composite, 'parts'>): { call: MacroDecision; reason: string } {
  if (confidence < LEAST_CONFIDENCE) return { call: 'no_trade', reason: 'Confidence is under 50%.' }
  if (Math.abs(score) < BIAS_SCORE)
    return { call: 'watch', reason: `The score is less than ${BIAS_SCORE} from neutral.` }
  if (confidence < BIAS_CONFIDENCE)
    return { call: 'watch', reason: 'The score would give a bias, but confidence is under 65%.' }
  return score > 0
    ? { call: 'long_bias', reason: `The score is +${BIAS_SCORE} or more, with confidence of 65% or more.` }
    : { call: 'short_bias', reason: `The score is −${BIAS_SCORE} or less, with confidence of 65% or more.` }
}
