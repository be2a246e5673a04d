'use client'

import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { read } from '@/components/api/client'
import { useDeskId } from '@/components/desk/desk-context'
import { decimal } from '@/components/format/numbers'
import { dayAndTime } from '@/components/format/time'
import { Empty } from '@/components/ui/empty'
import { type Column, Table } from '@/components/ui/table'
import type { LatencyFigures, LatencyStep, LatencyView } from '@/lib/views/latency'
import { PolledSection } from './polled-section'

const POLL_MS = 5000
/** With fewer orders than this, the 99th percentile is simply the slowest. */
const ENOUGH = 100

interface Row {
  readonly id: string
  readonly name: string
  readonly about: string
  /** Absent where nothing is measured. */
  readonly figures?: LatencyFigures
}

const STEPS: Readonly<Record<LatencyStep, readonly [name: string, real: string, paper: string]>> = {
  decided: ['Decided', 'From frame in: book, strategy and guards', 'From frame in: book, strategy and guards'],
  signed: ['Signed', 'Built and signed', 'Paper orders are not signed'],
  committed: ['Committed', 'Stored with its hash', 'Stored in a batch. The order does not wait'],
  sent: ['Sent', 'Past the rate limit, to the venue’s client', 'Nothing leaves the tower'],
  acknowledged: ['Acknowledged', 'The network and the venue', 'Simulated, not measured'],
}

const TOTALS = {
  sent: { name: 'Frame to sent', about: 'The tower’s share' },
  acknowledged: { name: 'Frame to acknowledged', about: 'The whole way' },
}

function inMs(ms: number | null | undefined): string {
  if (ms === null || ms === undefined) return '–'
  return `${decimal(ms, ms < 1 ? 2 : ms < 100 ? 1 : 0)} ms`
}

const COLUMNS: readonly Column<Row>[] = [
  {
    header: 'Step',
    cell: ({ name, about }) => (
      <span className="block whitespace-normal">
        {name} <span className="block text-xs text-faint">{about}</span>
      </span>
    ),
  },
  { header: 'Median', right: true, width: 'w-19 @lg:w-28', cell: ({ figures }) => inMs(figures?.medianMs) },
  { header: '99th', right: true, width: 'w-19 @lg:w-28', cell: ({ figures }) => inMs(figures?.p99Ms) },
  {
    header: 'Orders',
    right: true,
    width: 'w-19 @lg:w-28',
    cell: ({ figures }) => (figures ? decimal(figures.count) : '–'),
  },
]

function rowsOf({ execution, steps, totals }: LatencyView): Row[] {
  return [
    ...Object.entries(STEPS).map(([id, [name, real, paper]]) => {
      return { id, name, about: execution === 'real' ? real : paper, figures: steps.find(({ step }) => step === id) }
    }),
    ...totals.map((figures) => ({ id: `to ${figures.step}`, ...TOTALS[figures.step], figures })),
  ]
}

function Steps({ latency }: { latency: LatencyView }): ReactNode {
  const { steps, frames, since, simulatedMs } = latency
  const heard = `${decimal(frames)} ${frames === 1 ? 'frame has' : 'frames have'} come in since ${dayAndTime(since)}.`
  if (steps.every(({ count }) => count === 0)) {
    return <Empty title="No order has been timed yet">{heard} Turn on a strategy, or place an order.</Empty>
  }
  return (
    <>
      <Table label="Latency by step" rows={rowsOf(latency)} columns={COLUMNS} />
      <p className="px-3.5 py-2.5 text-xs text-faint">
        {simulatedMs !== null &&
          `This is a paper desk: its venue answers after a simulated ${decimal(simulatedMs)} ms, which says nothing of a real one. `}
        {heard} An order that a person or the clock caused has no frame, and is timed from its decision.
        {steps.some(({ count }) => count > 0 && count < ENOUGH) && ` Under ${ENOUGH} orders, the 99th is the slowest.`}
      </p>
    </>
  )
}

export function LatencySection(): ReactNode {
  const desk = useDeskId()
  const query = useQuery({
    queryKey: ['latency', desk],
    queryFn: () => read<LatencyView>('latency', { desk }),
    refetchInterval: POLL_MS,
  })
  const about =
    'How long this desk’s newest orders took over each step, from the frame that caused them to the venue’s answer.'
  return (
    <PolledSection id="latency" title="Latency" about={about} query={query}>
      {(latency) => <Steps latency={latency} />}
    </PolledSection>
  )
}
