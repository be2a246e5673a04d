import { cents, coinPrice, decimal, dollars, percent, signed } from '@/components/format/numbers'
import { countdown } from '@/components/format/time'
import { labelFor } from '@/components/format/words'
import type { DecisionView } from '@/lib/views/records'

type Input = readonly [label: string, format: (value: number) => string]

const move = (value: number): string => `${signed(value, 1)} bp`

/** In the order shown. */
const INPUTS = new Map<string, Input>([
  ['bid', ['Bid', cents]],
  ['ask', ['Ask', cents]],
  ['fairValue', ['Fair value', (value) => cents(value, 1)]],
  ['imbalance', ['Book imbalance', signed]],
  ['spot', ['Spot', coinPrice]],
  ['strike', ['Strike', coinPrice]],
  ['distanceBp', ['Spot from strike', move]],
  ['secondsLeft', ['Time left', (value) => countdown(value * 1000)]],
  ['move1sBp', ['1 s move', move]],
  ['move5sBp', ['5 s move', move]],
  ['accelerationBp', ['Acceleration', move]],
  ['volatilityBp', ['1 min volatility', (value) => `${decimal(value, 1)} bp`]],
  ['drift10mBp', ['10 min drift', move]],
  ['drift60mBp', ['60 min drift', move]],
  ['gapBp', ['Gap to reference', move]],
  ['funding', ['Funding', (value) => `${signed(value * 100, 4)}%`]],
  ['macroScore', ['Macro score', (value) => signed(value, 0)]],
  ['macroConfidence', ['Macro confidence', (value) => percent(value)]],
  ['equity', ['Equity', dollars]],
  ['freeCash', ['Free cash', dollars]],
  ['budgetUsed', ['Budget used', dollars]],
])

/** Labels and values of what the desk knew. Inputs that this page has no words for come last. */
export function describeInputs({ strikeEstimated, ...inputs }: DecisionView['inputs']): [string, string][] {
  return [...new Set([...INPUTS.keys(), ...Object.keys(inputs)])].flatMap((key): [string, string][] => {
    const value = inputs[key]
    if (value === undefined || value === null) return []
    const [label, format] = INPUTS.get(key) ?? [labelFor(key), (figure: number) => decimal(figure, 4)]
    const text = typeof value === 'boolean' ? (value ? 'Yes' : 'No') : format(value)
    return [[key === 'strike' && strikeEstimated ? 'Estimated strike' : label, text]]
  })
}
