import { Plus } from 'lucide-react'
import type { ReactNode } from 'react'
import { useMay } from '@/components/access/use-may'
import { marketPath } from '@/components/browse/use-source'
import { DeskLink } from '@/components/desk/desk-link'
import { cents, decimal, dollars } from '@/components/format/numbers'
import { clockTime, day, dayAndTime } from '@/components/format/time'
import { usePaged } from '@/components/lab/use-paged'
import { Badge, type BadgeTone } from '@/components/ui/badge'
import { Empty, Pending } from '@/components/ui/empty'
import { Scroller } from '@/components/ui/scroller'
import { type Column, Table, TwoLines } from '@/components/ui/table'
import { capitalised } from '@/lib/core/words'
import type { FollowedWalletView, TrackedTradeView } from '@/lib/views/tracking'
import { nameOf, POLL_MS, useWalletChange } from './use-tracking'

const STATUSES: Record<TrackedTradeView['status'], [BadgeTone, string]> = {
  pending: ['accent', 'Seen before its block. It may never confirm.'],
  confirmed: ['plain', 'It is on the chain.'],
  dropped: ['warn', 'It was pending, and did not confirm.'],
}

interface TradesTableProps {
  label: string
  list: 'followed' | 'large'
  /** Narrows the list to one wallet's. */
  address?: string
  wallets: readonly FollowedWalletView[]
  /** What to say while there are none. */
  empty: string
  /** Polymarket has answered, so that an empty list means something. */
  isRead: boolean
}

function Status({ trade: { status, history, source } }: { trade: TrackedTradeView }): ReactNode {
  const [tone, meaning] = STATUSES[status]
  if (history && status === 'confirmed')
    return (
      <span title="Made before the wallet was followed, so neither alerted nor copied." className="text-xs text-faint">
        History
      </span>
    )
  return (
    <Badge tone={tone} title={`${meaning} First told by ${capitalised(source)}.`}>
      {capitalised(status)}
    </Badge>
  )
}

function Trader({ address, wallets }: { address: string; wallets: readonly FollowedWalletView[] }): ReactNode {
  const followed = wallets.find((wallet) => wallet.address === address)
  const name = nameOf(followed ?? { address, label: '' })
  const change = useWalletChange('toast')
  if (!useMay().operate || followed) return <span title={address}>{name}</span>
  return (
    <button
      type="button"
      title={`Follow ${address}`}
      aria-label={`Follow ${name}`}
      disabled={change.isPending}
      onClick={() => change.mutate({ from: null, to: { address, label: '', alerts: true } })}
      className="inline-flex items-center gap-1 rounded-xs text-soft hover:text-accent"
    >
      {name}
      <Plus className="size-3" />
    </button>
  )
}

function Deed({ trade, wallets }: { trade: TrackedTradeView; wallets: readonly FollowedWalletView[] }): ReactNode {
  const { side, shares, outcome, price, question, slug, at, wallet } = trade
  const terms = `${side === 'buy' ? 'Bought' : 'Sold'} ${decimal(shares)} ${outcome} at ${cents(price)}`
  return (
    <>
      <span title={terms} className="block truncate">
        {terms}
      </span>
      <span title={question} className="block truncate text-xs text-faint">
        {slug ? (
          <DeskLink path={marketPath(slug)} query={{ source: 'polymarket' }} className="link">
            {question}
          </DeskLink>
        ) : (
          question
        )}
      </span>
      <span className="block truncate text-xs text-faint @lg:hidden">
        <Trader address={wallet} wallets={wallets} /> · {dayAndTime(at)}
      </span>
    </>
  )
}

function columnsOf(wallets: readonly FollowedWalletView[]): Column<TrackedTradeView>[] {
  return [
    {
      header: 'Time',
      width: 'w-22',
      from: 'medium',
      cell: ({ at }) => <TwoLines below={day(at)}>{clockTime(at)}</TwoLines>,
    },
    {
      header: 'Wallet',
      width: 'w-34',
      from: 'medium',
      cell: ({ wallet }) => <Trader address={wallet} wallets={wallets} />,
    },
    { header: 'Trade', cell: (trade) => <Deed trade={trade} wallets={wallets} /> },
    {
      header: 'Value',
      width: 'w-28',
      right: true,
      cell: (trade) => (
        <>
          <span className={trade.status === 'dropped' ? 'block text-faint line-through' : 'block'}>
            {dollars(trade.cash)}
          </span>
          <Status trade={trade} />
        </>
      ),
    },
  ]
}

export function TradesTable({ label, list, address, wallets, empty, isRead }: TradesTableProps): ReactNode {
  const { rows, error, more } = usePaged<TrackedTradeView>('tracking/trades', { list, wallet: address }, () => POLL_MS)
  if (!rows) return <Pending error={error} />
  if (rows.length === 0 && !isRead)
    return <Empty title="Waiting for Polymarket">If this lasts, the Sources panel says why.</Empty>
  if (rows.length === 0) return <Empty title="No trades yet">{empty}</Empty>
  return (
    <Scroller className="max-h-128 rounded-b-lg">
      <Table label={label} rows={rows} columns={columnsOf(wallets)} />
      {more}
    </Scroller>
  )
}
