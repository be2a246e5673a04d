import type { ReactNode } from 'react'
import { DeskLink } from '@/components/desk/desk-link'
import { useTower } from '@/components/desk/use-tower'
import { cents, decimal, dollars } from '@/components/format/numbers'
import { CloseButton } from '@/components/portfolio/buttons'
import { DollarsIfRead } from '@/components/treasury/dollars-if-read'
import { Badge, type BadgeTone } from '@/components/ui/badge'
import { buttonClass } from '@/components/ui/button'
import { Scroller } from '@/components/ui/scroller'
import { type Column, Table, TwoLines } from '@/components/ui/table'
import { toDecimal, toShares } from '@/lib/core/money'
import { capitalised } from '@/lib/core/words'
import type { WindDownView } from '@/lib/views/wind-down'
import { HoldingCell } from './holding-cell'

type Worked = WindDownView['holdings'][number]
type Row = { id: string; holding: Worked }

const TONES: Record<Worked['state'], BadgeTone> = {
  queued: 'plain',
  working: 'accent',
  waiting: 'warn',
  closed: 'plain',
  left: 'warn',
}

const needsPerson = ({ state }: Worked): boolean => state === 'waiting' || state === 'left'

/** What only a wallet can close. A leveraged position's steps are on its card. */
function SignIt({ holding: { kind, id } }: { holding: Worked }): ReactNode {
  const position = useTower(({ positions }) => positions.find((held) => kind === 'position' && held.id === id))
  if (position) return <CloseButton position={position} />
  return (
    <DeskLink path="/" className={buttonClass('plain', 'small')}>
      Its card
    </DeskLink>
  )
}

const COLUMNS: Column<Row>[] = [
  {
    header: 'Holding',
    cell: ({ holding }) => {
      const shares = toDecimal(toShares(holding.closed) + toShares(holding.left))
      return (
        <HoldingCell holding={holding} what={`${decimal(shares)} ${holding.outcome}`} remark={holding.status?.text} />
      )
    },
  },
  {
    header: 'Floor',
    width: 'w-20',
    right: true,
    from: 'full',
    cell: ({ holding: { floor } }) => (floor === null ? <span className="text-faint">Not set</span> : cents(floor)),
  },
  {
    header: 'Left',
    width: 'w-36',
    right: true,
    from: 'medium',
    cell: ({ holding: { left, worth, status } }) =>
      Number(left) === 0 ? (
        <span className="text-faint">None</span>
      ) : (
        <>
          {decimal(left)} shares
          <span className="block text-xs text-faint">
            {worth !== null && 'worth '}
            {worth === null && status?.code === 'EXEC_NO_BID' ? 'No bid' : <DollarsIfRead value={worth} />}
          </span>
        </>
      ),
  },
  {
    header: 'Recovered',
    width: 'w-24 @lg:w-32',
    right: true,
    cell: ({ holding: { recovered, expected } }) => (
      <TwoLines below={expected === null ? '' : `of ${dollars(expected)}`}>{dollars(recovered)}</TwoLines>
    ),
  },
  {
    header: 'State',
    width: 'w-20 @lg:w-24',
    right: true,
    cell: ({ holding }) =>
      holding.state === 'waiting' && holding.needsWallet ? (
        <SignIt holding={holding} />
      ) : (
        <Badge tone={TONES[holding.state]}>{capitalised(holding.state)}</Badge>
      ),
  },
]

export function HoldingsTable({ holdings }: { holdings: readonly Worked[] }): ReactNode {
  if (holdings.length === 0) return null
  // What needs a person comes first. The others keep their places as they close.
  const rows = holdings
    .toSorted((a, b) => Number(needsPerson(b)) - Number(needsPerson(a)))
    .map((holding) => ({ id: `${holding.kind} ${holding.id}`, holding }))
  return (
    <Scroller className="max-h-112 border-t">
      <Table label="Holdings" rows={rows} columns={COLUMNS} />
    </Scroller>
  )
}
