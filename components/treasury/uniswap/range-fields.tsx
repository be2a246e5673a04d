import { Minus, Plus } from 'lucide-react'
import { type ReactNode, useId, useState } from 'react'
import { percent, signed } from '@/components/format/numbers'
import { Button } from '@/components/ui/button'
import { Input } from '@/components/ui/input'
import { Segmented } from '@/components/ui/segmented'
import { readTypedNumber } from '@/lib/core/typed-number'
import { typedPrice } from './amounts'
import { type Orientation, TurnButton } from './orientation'
import { fullRange, priceAt, type Range, rangeAround, tickAt, withEnd, withTypedEnd } from './range'
import { END_NAMES, ENDS, endText, RangeEditor } from './range-chart'

/** All ticks are as drawn. */
interface RangeFieldsProps {
  range: Range
  tick: number
  orientation: Orientation
  onChange: (range: Range) => void
}

/** Two dollars barely move against each other, so their ranges are narrower. */
export function widthsFor({ base, quote }: Orientation): readonly [number, number, number, number] {
  return base.stable && quote.stable ? [0.0005, 0.001, 0.005, 0.01] : [0.01, 0.05, 0.1, 0.25]
}

function EndField({ end, range, tick, orientation, onChange }: RangeFieldsProps & { end: keyof Range }): ReactNode {
  const id = useId()
  const { spacing } = orientation
  // What is typed holds only until the end is moved some other way.
  const [draft, setDraft] = useState<{ text: string; over: number; refused?: boolean } | null>(null)
  const typed = draft?.over === range[end] ? draft : null
  const price = priceAt(range[end], orientation)
  const unbounded = range[end] === fullRange(spacing)[end]
  const name = END_NAMES[end]

  function commit(): void {
    if (!typed) return
    const read = readTypedNumber(typed.text, 'ratio')
    const wanted = typed.text.trim() === '∞' ? Number.POSITIVE_INFINITY : read.ok ? read.value : Number.NaN
    const valid = wanted > 0 || (wanted === 0 && end === 'lower')
    setDraft(valid ? null : { ...typed, refused: true })
    if (valid) onChange(withTypedEnd(range, end, tickAt(wanted, orientation), spacing))
  }

  const step = (by: number, icon: ReactNode): ReactNode => (
    <Button
      size="icon"
      aria-label={`${by > 0 ? 'Raise' : 'Lower'} the ${name.toLowerCase()}`}
      disabled={unbounded}
      className="max-sm:hidden"
      onClick={() => onChange(withEnd(range, end, range[end] + by * spacing, spacing))}
    >
      {icon}
    </Button>
  )
  return (
    <div className="min-w-0">
      <label htmlFor={id} className="caption mb-1 block">
        {name}
      </label>
      <div className="flex gap-1">
        <Input
          id={id}
          inputMode="decimal"
          aria-invalid={typed?.refused}
          aria-describedby={`${id}-note`}
          className="min-w-0 flex-1"
          value={typed?.text ?? (unbounded ? endText(range[end], orientation) : typedPrice(price))}
          onChange={({ target }) => setDraft({ text: target.value, over: range[end] })}
          onBlur={commit}
          onKeyDown={({ key }) => key === 'Enter' && commit()}
        />
        {step(-1, <Minus />)}
        {step(1, <Plus />)}
      </div>
      <p id={`${id}-note`} aria-live="polite" className="mt-1 text-xs text-faint">
        {typed?.refused ? (
          <span className="font-medium text-warn">
            That is not a price. It is still {endText(range[end], orientation)}.
          </span>
        ) : unbounded ? (
          'No limit'
        ) : (
          `${signed((price / priceAt(tick, orientation) - 1) * 100)}% from the price`
        )}
      </p>
    </div>
  )
}

export function RangeFields(props: RangeFieldsProps): ReactNode {
  const { range, tick, orientation, onChange } = props
  const { spacing } = orientation
  const presets = [
    ...widthsFor(orientation).map((width) => ({
      label: `±${percent(width, 2)}`,
      ...rangeAround(tick, width, spacing),
    })),
    { label: 'Full', ...fullRange(spacing) },
  ]
  return (
    <fieldset aria-label="Range" className="flex min-w-0 flex-col gap-2.5">
      <div className="flex flex-wrap items-center justify-between gap-2">
        <Segmented
          label="Width"
          value={presets.findIndex(({ lower, upper }) => lower === range.lower && upper === range.upper)}
          options={presets.map(({ label }, value) => ({ value, label }))}
          onChange={(index) => onChange(presets[index] ?? range)}
        />
        <TurnButton orientation={orientation} />
      </div>
      <RangeEditor {...props} />
      <div className="grid grid-cols-2 gap-3">
        {ENDS.map((end) => (
          <EndField key={end} end={end} {...props} />
        ))}
      </div>
    </fieldset>
  )
}
