import { type ReactNode, useEffect, useEffectEvent, useState } from 'react'
import { dayAndTime } from '@/components/format/time'
import { Badge, type BadgeTone } from '@/components/ui/badge'
import { Button } from '@/components/ui/button'
import { Empty, Pending } from '@/components/ui/empty'
import { Panel } from '@/components/ui/panel'
import type { SentStatus, StepKind } from '@/lib/core/uniswap'
import { capitalised } from '@/lib/core/words'
import type { Page } from '@/lib/views/tower'
import type { SentView } from '@/lib/views/uniswap'
import { useOnChain } from './chain-context'
import { Amount, ExplorerLink, Lookalikes } from './parts'
import { movementsOf } from './receipt'
import { useList, useRefresh } from './use-uniswap'

const POLL_MS = 4000
const FEW = 6
const MOST = 100

const KINDS: Readonly<Record<StepKind, string>> = {
  reset: 'Reset an approval',
  approve: 'Approval',
  permit: 'Permit2 allowance',
  swap: 'Swap',
  open: 'Open',
  collect: 'Collect from',
  close: 'Close',
}

const TONES: Partial<Record<SentStatus, BadgeTone>> = {
  pending: 'accent',
  reverted: 'warn',
  dropped: 'warn',
  unrelated: 'warn',
}

/** The list comes from the tower's database, and costs the chain's node nothing. */
export function useTransactions(): { sent: SentView[] | undefined; error: Error | null } {
  const { chain } = useOnChain()
  const { data, error } = useList<Page<SentView>>(
    'transactions',
    { chainId: chain.id, limit: MOST },
    { pollMs: POLL_MS },
  )
  return { sent: data?.data, error }
}

function SentRow({ sent }: { sent: SentView }): ReactNode {
  const { chain } = useOnChain()
  const { kind, tokenId, token0, token1, status, detail, hash, sentAt } = sent
  const ofPosition = ['open', 'collect', 'close'].includes(kind)
  return (
    <li className="grid grid-cols-[minmax(0,1fr)_auto] items-center gap-x-4 gap-y-0.5 px-3.5 py-2 @2xl:grid-cols-[15rem_minmax(0,1fr)_auto]">
      <div className="min-w-0 *:truncate">
        <p className="font-medium">
          {KINDS[kind]} {ofPosition && (tokenId ? `position #${tokenId}` : 'a position')}
        </p>
        <p className="text-xs text-faint">
          {dayAndTime(sentAt)}
          {token0 && token1 && ` · ${token0.symbol}/${token1.symbol}`}
        </p>
      </div>
      <div className="flex flex-wrap gap-x-4 text-soft wrap-anywhere @max-2xl:order-last @max-2xl:col-span-2 @2xl:justify-end">
        {movementsOf(sent).map(({ token, amount, paid }) => (
          <span key={token.address} className={paid ? undefined : 'text-ink'}>
            {paid ? '−' : '+'}
            <Amount of={amount} symbol={token.symbol} up={paid} />
          </span>
        ))}
        <Lookalikes among={[token0, token1]} />
        {detail && <span className="text-xs">{detail}</span>}
      </div>
      <div className="flex flex-col items-end gap-0.5">
        <Badge tone={TONES[status]}>{status === 'unrelated' ? 'Did something else' : capitalised(status)}</Badge>
        <ExplorerLink chain={chain} kind="tx" id={hash} />
      </div>
    </li>
  )
}

export function TransactionsPanel(): ReactNode {
  const { sent, error } = useTransactions()
  const [all, setAll] = useState(false)
  const refresh = useEffectEvent(useRefresh())
  const waiting = sent?.some(({ status }) => status === 'pending')
  // Balances and positions change when the wait ends.
  useEffect(() => (waiting ? () => void refresh() : undefined), [waiting])
  const more = sent && sent.length > FEW && (
    <Button tone="quiet" size="small" onClick={() => setAll(!all)}>
      {all ? 'Show fewer' : `Show the last ${sent.length}`}
    </Button>
  )
  return (
    <Panel title="Recent transactions" actions={more}>
      {!sent && <Pending error={error} />}
      {sent?.length === 0 && (
        <Empty title="Nothing sent yet">What you sign here is listed with the amounts from its receipt.</Empty>
      )}
      <ul className="divide-y">
        {sent?.slice(0, all ? MOST : FEW).map((row) => (
          <SentRow key={row.hash} sent={row} />
        ))}
      </ul>
    </Panel>
  )
}
