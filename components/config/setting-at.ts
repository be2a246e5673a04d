import { labelFor } from '@/components/format/words'
import type { ParamValue } from '@/lib/core/config'
import { withUnit } from '@/lib/core/typed-number'
import { capitalised } from '@/lib/core/words'
import type { ParamView } from '@/lib/views/config'
import type { CatalogView } from '@/lib/views/tower'
import { describeValue } from './describe-value'
import { lookOf } from './use-catalog'

export interface Setting {
  readonly owner: string
  readonly label: string
  readonly field?: ParamView
  readonly show: (value: ParamValue | null) => string
}

/** A path is `risk.KEY`, `strategies.ID.params.KEY`, `strategies.ID.KEY` for its switch, mode or policy, or the lab's `ID.KEY`. */
export function settingAt(catalog: CatalogView, path: string): Setting {
  const [id = '', ...rest] = path.replace(/^strategies\./, '').split('.')
  const key = rest.at(-1) ?? 'enabled'
  const fields = id === 'risk' ? catalog.risk : catalog.strategies.find((strategy) => strategy.id === id)?.fields
  const field = fields?.find((candidate) => candidate.key === key)
  return {
    owner: id === 'risk' ? 'Risk' : lookOf(catalog, id).name,
    label: field?.label ?? (key === 'enabled' ? 'Switch' : labelFor(key)),
    field,
    show(value) {
      if (value === null) return 'Not set'
      return key === 'policyLimit' && !field ? withUnit(String(value), 'usd') : capitalised(describeValue(value, field))
    },
  }
}
