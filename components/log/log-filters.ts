import { parseAsString, parseAsStringLiteral, useQueryStates } from 'nuqs'
import type { Choice } from '@/components/ui/select'
import { DECISION_RESULTS } from '@/lib/core/intent'
import { ORDER_STATUSES } from '@/lib/core/order'
import { TRADE_ENDINGS } from '@/lib/core/position'
import { capitalised } from '@/lib/core/words'

export const LOGS = ['trades', 'fills', 'orders', 'decisions'] as const
export type LogName = (typeof LOGS)[number]

type Filters = Partial<Record<'strategy' | 'market' | 'result' | 'closedBy' | 'status', string | null>>

export interface Filter {
  key: keyof Filters
  label: string
  choices: readonly Choice[]
}

function filter(key: keyof Filters, label: string, values: readonly string[]): Filter {
  return { key, label, choices: values.map((value) => ({ value, label: capitalised(value) })) }
}

/** The filters that a list has besides strategy and market. */
export const OWN_FILTERS: Readonly<Record<LogName, readonly Filter[]>> = {
  trades: [filter('result', 'Result', ['win', 'loss']), filter('closedBy', 'Ending', TRADE_ENDINGS)],
  fills: [],
  orders: [filter('status', 'Status', ORDER_STATUSES)],
  decisions: [filter('result', 'Result', DECISION_RESULTS)],
}

const PARAMS = {
  log: parseAsStringLiteral(LOGS).withDefault('trades'),
  strategy: parseAsString,
  market: parseAsString,
  result: parseAsString,
  closedBy: parseAsString,
  status: parseAsString,
}

interface LogState {
  log: LogName
  /** Only those that are set, and that this list has. */
  filters: Filters
  showLog: (log: LogName) => void
  setFilters: (filters: Filters) => void
}

export function useLogState(): LogState {
  // `market` in the URL is the market panel's.
  const [params, setParams] = useQueryStates(PARAMS, { urlKeys: { market: 'in' } })
  const own = OWN_FILTERS[params.log].filter(({ key, choices }) => choices.some(({ value }) => value === params[key]))
  const keys = (['strategy', 'market', ...own.map(({ key }) => key)] as const).filter((key) => params[key])
  return {
    log: params.log,
    filters: Object.fromEntries(keys.map((key) => [key, params[key]])),
    showLog: (log) => void setParams({ log, result: null, closedBy: null, status: null }),
    setFilters: (filters) => void setParams(filters),
  }
}
