import { SlidersHorizontal } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { percent } from '@/components/format/numbers'
import { Button } from '@/components/ui/button'
import { Caution } from '@/components/ui/caution'
import { Input } from '@/components/ui/input'
import { Popover } from '@/components/ui/popover'
import { Segmented } from '@/components/ui/segmented'
import { readTypedNumber } from '@/lib/core/typed-number'
import { LONGEST_DEADLINE_MINUTES, MOST_SLIPPAGE_BPS } from '@/lib/core/uniswap'
import { type Limits, useOnChain } from './chain-context'

const HIGH_SLIPPAGE_BPS = 100

const FIELDS = {
  slippageBps: {
    label: 'Slippage',
    help: 'How far the price may move before a swap, a deposit or a close fails.',
    unit: '%',
    perUnit: 100,
    most: MOST_SLIPPAGE_BPS,
    presets: [10, 50, 100],
  },
  deadlineMinutes: {
    label: 'Deadline',
    help: 'A transaction that is not mined in this time fails.',
    unit: 'min',
    perUnit: 1,
    most: LONGEST_DEADLINE_MINUTES,
    presets: [5, 30, 60],
  },
}

function LimitField({ name }: { name: keyof Limits }): ReactNode {
  const { limits, setLimits } = useOnChain()
  const { label, help, unit, perUnit, most, presets } = FIELDS[name]
  const [text, setText] = useState(String(limits[name] / perUnit))
  const read = (typed: string): number | null => {
    const number = readTypedNumber(typed, unit === '%' ? 'percent' : 'count')
    const value = number.ok ? Number((number.value * perUnit).toFixed(6)) : 0
    return Number.isInteger(value) && value >= 1 && value <= most ? value : null
  }
  function change(typed: string): void {
    setText(typed)
    setLimits({ ...limits, [name]: read(typed) ?? limits[name] })
  }
  const withUnit = (value: number): string => `${value / perUnit}${unit === '%' ? '' : ' '}${unit}`
  const invalid = read(text) === null
  return (
    <div>
      <div className="flex items-center gap-2">
        <span className="mr-auto font-medium">{label}</span>
        <Segmented
          label={`Usual ${label.toLowerCase()}`}
          value={limits[name]}
          options={presets.map((value) => ({ value, label: withUnit(value) }))}
          onChange={(value) => change(String(value / perUnit))}
        />
        <Input
          aria-label={label}
          aria-invalid={invalid}
          inputMode="decimal"
          unit={unit}
          className="w-20 shrink-0"
          value={text}
          onChange={({ target }) => change(target.value)}
        />
      </div>
      <p
        role={invalid ? 'alert' : undefined}
        className={`mt-1 text-xs ${invalid ? 'font-medium text-warn' : 'text-faint'}`}
      >
        {invalid
          ? `Use ${withUnit(1)} to ${withUnit(most)}, in steps of ${withUnit(1)}. It is still ${withUnit(limits[name])}.`
          : help}
      </p>
    </div>
  )
}

export function LimitsButton(): ReactNode {
  const { slippageBps, deadlineMinutes } = useOnChain().limits
  const high = slippageBps > HIGH_SLIPPAGE_BPS
  const trigger = (
    <Button tone={high ? 'warn' : 'quiet'} size="small">
      <SlidersHorizontal />
      {percent(slippageBps / 10_000, 2)} slippage · {deadlineMinutes} min
    </Button>
  )
  return (
    <Popover title="Slippage and deadline" trigger={trigger}>
      <div className="flex flex-col gap-3">
        <LimitField name="slippageBps" />
        <LimitField name="deadlineMinutes" />
        {high && (
          <Caution>Others can see a waiting transaction, trade ahead of it, and take all that it allows.</Caution>
        )}
      </div>
    </Popover>
  )
}
