import { type ReactNode, useState } from 'react'
import { write } from '@/components/api/client'
import { dollars } from '@/components/format/numbers'
import { Caution } from '@/components/ui/caution'
import { FormDialog, FormField } from '@/components/ui/form-dialog'
import { Input } from '@/components/ui/input'
import { Select } from '@/components/ui/select'
import { LARGEST_ALLOCATION, RISK_TIERS, type RiskTier, TIER_RULES } from '@/lib/core/allocation'
import { toFloat } from '@/lib/core/money'
import { capitalised } from '@/lib/core/words'
import type { RowDialogProps } from './move-dialog'
import { readField } from './read-field'
import { undoOf, useEditAllocations } from './use-allocations'

const TIERS = RISK_TIERS.map((value) => ({ value, label: capitalised(value) }))

export function PolicyDialog({ view, row, name, onClose }: RowDialogProps): ReactNode {
  const { strategy, allocated } = row
  const limitBefore = row.limitFollowsTier ? null : row.policyLimit
  const [tier, setTier] = useState(row.tier)
  const [text, setText] = useState(limitBefore ?? '')
  const [mistake, setMistake] = useState<Error | null>(null)
  const { mutate, isPending, error: refusal } = useEditAllocations('inline')
  const error = mistake ?? refusal
  const { limitPercent, stepPercent } = TIER_RULES[tier]
  const byTier = Math.min((Number(view.reserve) * limitPercent) / 100, toFloat(LARGEST_ALLOCATION))
  const policyLimit = text.trim() === '' ? null : readField('policyLimit', text, 'usd')
  const excess = policyLimit instanceof Error ? 0 : Number(allocated) - Math.max(0, Number(policyLimit ?? byTier))

  function submit(): void {
    setMistake(policyLimit instanceof Error ? policyLimit : null)
    if (policyLimit instanceof Error) return
    const request = { body: { policyLimit, ...(tier !== row.tier && { tier }) }, ifVersion: view.version }
    const budget = excess > 0 ? undoOf(view, [strategy])?.[strategy] : {}
    const back = { ...budget, policyLimit: limitBefore, ...(tier !== row.tier && { tier: row.tier }) }
    mutate(
      {
        send: (desk) => write('PATCH', `allocations/${encodeURIComponent(strategy)}`, { desk, ...request }),
        undo: budget ? { [strategy]: back } : null,
        message: `Policy of ${name} set`,
      },
      { onSuccess: onClose },
    )
  }

  return (
    <FormDialog
      title={`Policy of ${name}`}
      description="No allocation, preset or rebalance takes its budget past the policy limit."
      submit="Set"
      busy={isPending}
      error={error}
      paths={['policyLimit']}
      onSubmit={submit}
      onClose={onClose}
    >
      <FormField label="Policy limit" path="policyLimit" error={error} help="Leave it empty to follow the tier." half>
        {(control) => (
          <Input
            {...control}
            inputMode="decimal"
            unit="$"
            placeholder={byTier.toFixed(2)}
            value={text}
            onChange={({ target }) => setText(target.value)}
          />
        )}
      </FormField>
      <FormField
        label="Risk tier"
        help={`Its limit is ${limitPercent}% of the reserve, and a rebalance adds ${stepPercent}% at most.`}
        half
      >
        {(control) => <Select {...control} choices={TIERS} value={tier} onChange={(to) => setTier(to as RiskTier)} />}
      </FormField>
      {excess > 0 && (
        <div className="col-span-full">
          <Caution>
            It has {dollars(allocated)}, so this limit releases {dollars(excess)}. Nothing is sold.
          </Caution>
        </div>
      )}
    </FormDialog>
  )
}
