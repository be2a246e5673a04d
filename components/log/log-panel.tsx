'use client'

import { Download } from 'lucide-react'
import type { ReactNode } from 'react'
import { apiUrl } from '@/components/api/client'
import { useOpenDecision } from '@/components/decision/use-open-decision'
import { useDeskId } from '@/components/desk/desk-context'
import { buttonClass } from '@/components/ui/button'
import { Panel } from '@/components/ui/panel'
import { Segmented } from '@/components/ui/segmented'
import { capitalised } from '@/lib/core/words'
import { DECISION_COLUMNS, FILL_COLUMNS, ORDER_COLUMNS, TRADE_COLUMNS } from './log-columns'
import { LOGS, useLogState } from './log-filters'
import { LogList } from './log-list'

const LOG_OPTIONS = LOGS.map((value) => ({ value, label: capitalised(value) }))

export function LogPanel(): ReactNode {
  const desk = useDeskId()
  const { log, filters, showLog } = useLogState()
  const open = useOpenDecision()
  const csv = (
    <a
      download
      href={apiUrl('trades', { ...filters, desk, format: 'csv' })}
      title="Every trade that passes the filters"
      className={buttonClass('plain', 'small')}
    >
      <Download />
      <span className="max-sm:sr-only">Export CSV</span>
    </a>
  )
  return (
    <Panel
      title="Log"
      beside={<Segmented label="List" value={log} options={LOG_OPTIONS} onChange={showLog} />}
      actions={log === 'trades' && csv}
    >
      {log === 'trades' && (
        <LogList columns={TRADE_COLUMNS} onOpen={(trade) => open(trade.entryDecision, trade.exitDecision)} />
      )}
      {log === 'fills' && <LogList columns={FILL_COLUMNS} onOpen={(fill) => open(fill.decision)} />}
      {log === 'orders' && <LogList columns={ORDER_COLUMNS} onOpen={(order) => open(order.decision)} />}
      {log === 'decisions' && <LogList columns={DECISION_COLUMNS} onOpen={(decision) => open(decision.id)} />}
    </Panel>
  )
}
