import { clsx } from 'clsx'
import type { ReactNode } from 'react'
import { lookOf, useCatalog } from '@/components/config/use-catalog'
import { decimal, dollars, percent } from '@/components/format/numbers'
import { describePeriod, FINDING_WORDS } from '@/components/lab/words'
import { Badge } from '@/components/ui/badge'
import { Panel } from '@/components/ui/panel'
import { Pnl } from '@/components/ui/pnl'
import { type Column, Table, TwoLines } from '@/components/ui/table'
import type { AdvisorRunView, ReviewView } from '@/lib/views/advisor'

const MOST_ROWS = 8

type Result = ReviewView['strategies'][number]

/** From the middle: a loss to the left, a gain to the right. */
function PnlBar({ share }: { share: number }): ReactNode {
  return (
    <span aria-hidden className="relative block h-2">
      <span className="absolute -inset-y-1 left-1/2 border-l border-edge" />
      <span
        className={clsx(
          'absolute inset-y-0 opacity-60',
          share < 0 ? 'right-1/2 rounded-l-xs bg-loss' : 'left-1/2 rounded-r-xs bg-gain',
        )}
        style={{ width: `${Math.abs(share) * 50}%` }}
      />
    </span>
  )
}

function Results({ results }: { results: readonly Result[] }): ReactNode {
  const catalog = useCatalog()
  const largest = Math.max(0.01, ...results.map(({ pnl }) => Math.abs(Number(pnl))))
  const columns: Column<Result>[] = [
    {
      header: 'Strategy',
      cell: ({ strategy }) => (
        <>
          <span
            className="mr-2 inline-block size-2 rounded-full"
            style={{ background: lookOf(catalog, strategy).colour }}
          />
          {lookOf(catalog, strategy).name}
        </>
      ),
    },
    { header: 'Trades', cell: ({ trades }) => decimal(trades), width: 'w-18', right: true },
    {
      header: 'Won',
      cell: ({ wins, trades }) => percent(wins / trades),
      width: 'w-16',
      right: true,
      from: 'medium',
    },
    { header: 'Fees', cell: ({ fees }) => dollars(fees), width: 'w-22', right: true, from: 'medium' },
    { header: 'P&L', cell: ({ pnl }) => <Pnl value={pnl} />, width: 'w-26', right: true },
    { header: 'Size', cell: ({ pnl }) => <PnlBar share={Number(pnl) / largest} />, from: 'wide', unlabelled: true },
    {
      header: 'Luck',
      cell: ({ confidence: { finding, text } }) => (
        <span title={text} className="text-soft">
          {FINDING_WORDS[finding]}
        </span>
      ),
      width: 'w-50',
      from: 'wide',
    },
  ]
  return (
    <Table label="Results by strategy" rows={results.map((row) => ({ ...row, id: row.strategy }))} columns={columns} />
  )
}

interface ReasonsProps<Row> {
  title: string
  rows: readonly Row[]
  columns: readonly Column<Row>[]
}

function Reasons<Row extends ReviewView['exits' | 'refusals'][number]>({
  title,
  rows,
  columns,
}: ReasonsProps<Row>): ReactNode {
  const catalog = useCatalog()
  const reason: Column<Row> = {
    header: title,
    cell: ({ text, strategy }) => (
      <TwoLines below={lookOf(catalog, strategy).name}>
        <span title={text}>{text}</span>
      </TwoLines>
    ),
  }
  const shown = rows.slice(0, MOST_ROWS).map((row) => ({ ...row, id: `${row.strategy} ${row.code}` }))
  return (
    <div className="min-w-0 border-t @3xl:last:border-l">
      <Table label={title} rows={shown} columns={[reason, ...columns]} />
      {rows.length === 0 && <p className="border-t px-3.5 py-2 text-faint">None.</p>}
    </div>
  )
}

export function ReviewPanel({ run, review }: { run: AdvisorRunView; review: ReviewView }): ReactNode {
  const { from, to, findings, strategies, exits, refusals } = review
  const weightiest = exits.toSorted((a, b) => Math.abs(Number(b.pnl)) - Math.abs(Number(a.pnl)))
  return (
    <Panel
      title="Review"
      beside={run.simulated && <Badge tone="warn">On made-up markets</Badge>}
      actions={from !== null && <p className="text-xs text-faint">{describePeriod({ from, to })}</p>}
    >
      <ul aria-label="Findings" className="list-disc space-y-1 py-3.5 pr-3.5 pl-8 wrap-anywhere marker:text-faint">
        {findings.map((finding) => (
          <li key={finding}>{finding}</li>
        ))}
      </ul>
      {run.reading && (
        <figure className="mx-3.5 mb-3.5 border-l-2 border-accent pl-3 wrap-anywhere">
          <blockquote className="text-soft">{run.reading.text}</blockquote>
          <figcaption className="mt-1 text-xs text-faint">
            The reading of {run.reading.model}, which may be wrong.
          </figcaption>
        </figure>
      )}
      {strategies.length > 0 && (
        <div className="border-t">
          <Results results={strategies} />
        </div>
      )}
      {exits.length + refusals.length > 0 && (
        <div className="grid grid-cols-1 @3xl:grid-cols-2">
          <Reasons
            title="How trades ended"
            rows={weightiest}
            columns={[
              { header: 'Trades', cell: ({ trades }) => decimal(trades), width: 'w-16', right: true },
              { header: 'P&L', cell: ({ pnl }) => <Pnl value={pnl} />, width: 'w-24', right: true },
            ]}
          />
          <Reasons
            title="Why orders were refused"
            rows={refusals}
            columns={[{ header: 'Times', cell: ({ count }) => decimal(count), width: 'w-18', right: true }]}
          />
        </div>
      )}
    </Panel>
  )
}
