import type { ReactNode } from 'react'
import { decimal, signed, signOf } from '@/components/format/numbers'
import { Empty } from '@/components/ui/empty'
import { Meter } from '@/components/ui/meter'
import { Panel } from '@/components/ui/panel'
import { Pnl } from '@/components/ui/pnl'
import { capitalised, counted } from '@/lib/core/words'
import type { ReportView } from '@/lib/views/lab'
import { Note } from '../note'
import { SignedBars } from './signed-bars'

const COLOURS = { '+': 'text-gain', '−': 'text-loss', '': 'text-soft' }

export function LatencyPanel({ report, own }: { report: ReportView; own: number }): ReactNode {
  const bars = report.latency.map(({ latencyMs, pnl, trades }) => ({
    id: String(latencyMs),
    label: (
      <>
        {decimal(latencyMs)} ms {latencyMs === own && <span className="text-2xs text-accent">this run</span>}
      </>
    ),
    value: Number(pnl),
    text: <Pnl value={pnl} />,
    note: counted(trades, 'trade'),
  }))
  return (
    <Panel title="Result against latency">
      <SignedBars label="P&L at each latency" bars={bars} />
      <Note>The same run with slower and faster orders. Trust only the rows that your own connection can reach.</Note>
    </Panel>
  )
}

export function MarkoutPanel({ report }: { report: ReportView }): ReactNode {
  const bars = report.markouts.map(({ liquidity, seconds, cents, fills }) => ({
    id: `${liquidity} ${seconds}`,
    label: `${capitalised(liquidity)}, ${seconds} s`,
    value: cents,
    text: <span className={COLOURS[signOf(cents)]}>{signed(cents)}¢</span>,
    note: counted(fills, 'fill'),
  }))
  return (
    <Panel title="Prices after our fills">
      {bars.length === 0 ? (
        <Empty title="Nothing to measure">It takes a fill, and prices after it.</Empty>
      ) : (
        <SignedBars label="Move after a fill" bars={bars} />
      )}
      <Note>The mid price some seconds later against what we paid, a share. Below zero, it went against us.</Note>
    </Panel>
  )
}

export function RefusalPanel({ report: { refusals } }: { report: ReportView }): ReactNode {
  const most = Math.max(...refusals.map(({ count }) => count))
  return (
    <Panel title="Refusals">
      {refusals.length === 0 && <Empty title="Nothing was refused">Every order passed the guards and the venue.</Empty>}
      <ul className="space-y-2.5 p-3.5 empty:hidden">
        {refusals.map(({ code, text, count }) => (
          <li key={code} title={code}>
            <p className="mb-1 flex justify-between gap-3">
              <span className="min-w-0 text-soft wrap-anywhere">{text}</span>
              <span className="font-medium">{decimal(count)}×</span>
            </p>
            <Meter share={count / most} />
          </li>
        ))}
      </ul>
      <Note>Orders that a strategy wanted and did not get, by reason.</Note>
    </Panel>
  )
}
