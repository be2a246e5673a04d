import { clsx } from 'clsx'
import type { ReactNode } from 'react'
import { cents, decimal, dollars } from '@/components/format/numbers'
import { Pnl } from '@/components/ui/pnl'
import type { LoanTermsView } from '@/lib/views/leverage'
import { EXAMPLE_COLLATERAL, type Plan } from './use-plan'

interface Row {
  label: string
  aside?: (terms: LoanTermsView) => string
  figure: (terms: LoanTermsView) => ReactNode
  strong?: boolean
}

const rate = (bps: number): string => `${decimal(bps / 100)}%`

const POSITION: Row[] = [
  {
    label: 'Entry price',
    aside: ({ worstPrice }) => `${cents(worstPrice)} at worst`,
    figure: ({ entryPrice }) => cents(entryPrice),
  },
  { label: 'Shares', figure: ({ shares }) => decimal(shares) },
  {
    label: 'Position value',
    aside: ({ borrowed }) => `${dollars(borrowed)} borrowed`,
    figure: ({ notional }) => dollars(notional),
  },
  {
    label: 'Liquidation price',
    figure: ({ liquidationPrice }) => <span className="text-loss">{cents(liquidationPrice)}</span>,
    strong: true,
  },
]

const FEES: Row[] = [
  {
    label: 'Origination fee',
    aside: ({ rates }) => rate(rates.originationBps),
    figure: ({ fees }) => dollars(fees.origination),
  },
  { label: 'Venue fee', figure: ({ fees }) => dollars(fees.venue) },
  {
    label: 'Time fee',
    aside: ({ rates }) => `${rate(rates.timeBps)} a year`,
    figure: ({ laterFees }) => `${dollars(laterFees.timePerDay)} a day`,
  },
  {
    label: 'Liquidation fee',
    aside: () => 'only if liquidated',
    figure: ({ laterFees }) => dollars(laterFees.liquidation),
  },
]

function Rows({ rows, terms }: { rows: readonly Row[]; terms: LoanTermsView | null }): ReactNode {
  return (
    <dl className="border-t py-1.5 text-xs leading-5.5">
      {rows.map(({ label, aside, figure, strong }) => (
        <div
          key={label}
          className={clsx('flex justify-between gap-3', strong ? 'text-sm leading-6 font-medium' : 'text-soft')}
        >
          <dt className="truncate">
            {label} {terms && aside && <span className="ml-0.5 text-xs font-normal text-faint">{aside(terms)}</span>}
          </dt>
          <dd className={clsx('shrink-0', terms ? 'text-ink' : 'text-faint')}>{terms ? figure(terms) : '–'}</dd>
        </div>
      ))}
    </dl>
  )
}

function remarkOn({ source, offer, obstacle }: Plan): string {
  if (source === 'example') return `An example for ${dollars(EXAMPLE_COLLATERAL, 0)}. Type your collateral.`
  const name = offer?.provider?.name
  if (source === 'estimate')
    return obstacle ? `Estimated from the rates of ${name}.` : `Estimated, until ${name} quotes it.`
  // One line, like the others, so that the button stays put when a quote arrives.
  return offer?.estimated ? `Quoted by ${name}. You risk only the total.` : 'The total is the most you can lose.'
}

/** Keeps its rows while a stop has no terms, so that nothing jumps during a drag. */
export function TermsSummary({ plan, stale }: { plan: Plan; stale: boolean }): ReactNode {
  const { terms, outcome, committed, committedMargin } = plan
  // A draft leaves out the margin that it says the committed mode would lock.
  const toLock = committed && Number(terms?.margin) === 0 ? Number(committedMargin) : 0
  const margin: Row = { label: 'Locked margin', figure: ({ margin }) => dollars(Number(margin) + toLock) }
  const totals: Row[] = [
    ...(committed ? [margin] : []),
    { label: 'Total cost', figure: ({ total }) => dollars(Number(total) + toLock), strong: true },
    {
      label: 'Best case',
      aside: () => `if ${outcome} wins`,
      figure: ({ bestCase }) => <Pnl value={bestCase} />,
      strong: true,
    },
  ]
  return (
    <section aria-label="Leveraged terms">
      <div className={clsx(stale ? 'stale' : plan.source === 'example' && 'dimmed')}>
        <Rows rows={POSITION} terms={terms} />
        <Rows rows={FEES} terms={terms} />
        <Rows rows={totals} terms={terms} />
      </div>
      <p className="text-xs text-faint">{remarkOn(plan)}</p>
    </section>
  )
}
