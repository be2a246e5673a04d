import { type ReactNode, useState } from 'react'
import { ApiError } from '@/components/api/client'
import { Tick } from '@/components/pairs/review-parts'
import { FormDialog, FormField } from '@/components/ui/form-dialog'
import { Input } from '@/components/ui/input'
import { readTypedNumber } from '@/lib/core/typed-number'
import { DYNAMIC_FEE, ZERO_ADDRESS } from '@/lib/core/uniswap'
import type { KeyTerms } from './use-pair'

const MOST_SPACING = 32_767

export function KeyDialog({ onFind, onClose }: { onFind: (key: KeyTerms) => void; onClose: () => void }): ReactNode {
  const [typed, setTyped] = useState({ fee: '0.3', spacing: '60', hook: '' })
  const [dynamic, setDynamic] = useState(false)
  const [error, setError] = useState<Error | null>(null)
  const field = (name: keyof typeof typed) => ({
    value: typed[name],
    onChange: ({ target }: { target: { value: string } }) => setTyped({ ...typed, [name]: target.value }),
  })

  function find(): void {
    const read = readTypedNumber(typed.fee, 'percent')
    const fee = read.ok ? read.decimal : ''
    const tickSpacing = Number(typed.spacing)
    const hooks = typed.hook.trim().toLowerCase() || ZERO_ADDRESS
    const checks = [
      ['fee', dynamic || /^\d{1,2}(\.\d{1,4})?$/.test(fee), 'must be under 100, with four decimals at most.'],
      [
        'spacing',
        Number.isInteger(tickSpacing) && tickSpacing >= 1 && tickSpacing <= MOST_SPACING,
        `must be a whole number from 1 to ${MOST_SPACING}.`,
      ],
      ['hook', /^0x[\da-f]{40}$/.test(hooks), 'must be an address: 0x and 40 hexadecimal digits.'],
    ] as const
    const problems = checks.filter(([, fine]) => !fine).map(([path, , message]) => ({ path, message }))
    if (problems.length > 0) {
      setError(new ApiError(400, 'The key is not valid.', problems))
      return
    }
    onFind({ fee: dynamic ? DYNAMIC_FEE : Math.round(Number(fee) * 10_000), tickSpacing, hooks })
    onClose()
  }

  return (
    <FormDialog
      title="Find a pool by its key"
      description="A pool with a hook or an unusual fee is found only by its exact terms."
      submit="Find it"
      busy={false}
      error={error}
      paths={Object.keys(typed)}
      onSubmit={find}
      onClose={onClose}
    >
      <FormField half label="Fee" path="fee" error={error}>
        {(control) => <Input {...control} {...field('fee')} inputMode="decimal" unit="%" disabled={dynamic} />}
      </FormField>
      <FormField half label="Tick spacing" path="spacing" error={error}>
        {(control) => <Input {...control} {...field('spacing')} inputMode="numeric" />}
      </FormField>
      <FormField label="Hook" help="Its address. Leave it empty for a pool without one." path="hook" error={error}>
        {(control) => <Input {...control} {...field('hook')} placeholder="0x…" />}
      </FormField>
      <div className="col-span-full">
        <Tick checked={dynamic} onChange={setDynamic}>
          The hook sets the fee
        </Tick>
      </div>
    </FormDialog>
  )
}
