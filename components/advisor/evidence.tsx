import { ArrowUpRight, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { useMe } from '@/components/access/use-me'
import { DeskLink } from '@/components/desk/desk-link'
import { dollars } from '@/components/format/numbers'
import { curvesOf, useComparison } from '@/components/lab/compare/comparison'
import { SideBySide } from '@/components/lab/compare/side-by-side'
import { Equity } from '@/components/lab/equity'
import { Interval } from '@/components/lab/finding'
import { runPath } from '@/components/lab/use-runs'
import { CHANGE_WORDS, describePeriod } from '@/components/lab/words'
import { Pending } from '@/components/ui/empty'
import { Pnl } from '@/components/ui/pnl'
import type { EvidenceView } from '@/lib/views/advisor'

const NAMES = ['Before', 'After']
const WORDS = { ...CHANGE_WORDS, unclear: 'Cannot be told from luck', 'too-few': 'Too little data to tell from luck' }
const LINK = 'inline-flex items-center gap-0.5 rounded-xs link [&_svg]:size-3'

const ROWS: readonly [label: string, cell: (tested: EvidenceView['before']) => ReactNode][] = [
  ['P&L', ({ pnl }) => <Pnl key="pnl" value={pnl} className="font-medium" />],
  ['Trades', ({ trades }) => trades],
  ['Won', ({ wins }) => wins],
  ['Fees', ({ fees }) => dollars(fees)],
  ['Drawdown', ({ drawdown }) => dollars(drawdown)],
]

function Curves({ runs }: { runs: string }): ReactNode {
  const { data, error } = useComparison(runs)
  return data ? <Equity curves={curvesOf(data, NAMES)} className="h-44" /> : <Pending error={error} />
}

export function Evidence({ evidence }: { evidence: EvidenceView }): ReactNode {
  const { before, after, difference, cautions, sweep } = evidence
  const runs = `${before.run},${after.run}`
  const seesLab = useMe().role !== 'trader'
  return (
    <section aria-label="Evidence" className="border-t">
      <div className="grid items-center gap-x-10 gap-y-3 p-4 @2xl:grid-cols-[3fr_2fr]">
        <div className="min-w-0">
          <h3 className="caption">What the change made · {describePeriod(evidence)}</h3>
          <p className="mt-0.5 flex flex-wrap items-baseline gap-x-3">
            <Pnl value={difference.total} className="text-2xl font-semibold" />
            <strong className="text-base font-semibold">{WORDS[difference.finding]}</strong>
          </p>
          <p className="mt-1 text-soft">{difference.text}</p>
          <ul className="mt-2 space-y-1 text-xs text-soft empty:hidden">
            {cautions.map((caution) => (
              <li key={caution} className="flex gap-1.5 wrap-anywhere">
                <TriangleAlert className="mt-px size-3.5 shrink-0 text-warn" />
                {caution}
              </li>
            ))}
          </ul>
        </div>
        <Interval confidence={difference} />
      </div>
      <div className="grid grid-cols-1 border-t @3xl:grid-cols-[1fr_22rem]">
        <div className="min-w-0">{seesLab && <Curves runs={runs} />}</div>
        <div className="@container flex flex-col border-t @3xl:border-t-0 @3xl:border-l">
          <SideBySide
            label="Before and after"
            heads={NAMES.map((name) => ({ id: name, head: name }))}
            rows={ROWS.map(([label, cell]) => ({ id: label, label, cells: [before, after].map(cell) }))}
          />
          {seesLab && (
            <p className="mt-auto flex flex-wrap gap-x-4 border-t px-3.5 py-2 text-xs">
              <DeskLink path="/lab/compare" query={{ runs }} className={LINK}>
                Both backtests in the lab <ArrowUpRight />
              </DeskLink>
              {sweep && (
                <DeskLink path={`/${runPath(sweep)}`} className={LINK}>
                  The sweep <ArrowUpRight />
                </DeskLink>
              )}
            </p>
          )}
        </div>
      </div>
    </section>
  )
}
