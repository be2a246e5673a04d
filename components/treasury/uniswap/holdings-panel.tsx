import { X } from 'lucide-react'
import type { ReactNode } from 'react'
import { EnabledIf } from '@/components/access/gates'
import { DollarsIfRead } from '@/components/treasury/dollars-if-read'
import { Button } from '@/components/ui/button'
import { Caution } from '@/components/ui/caution'
import { Empty, Pending } from '@/components/ui/empty'
import { Panel } from '@/components/ui/panel'
import { shortAddress } from '@/lib/core/access'
import type { Page } from '@/lib/views/tower'
import type { WalletHoldingsView } from '@/lib/views/uniswap'
import { useOnChain } from './chain-context'
import { Amount, ExplorerLink, Lookalikes, TokenMark } from './parts'
import { useForget, useKeep, useList } from './use-uniswap'

/** `why` says how the value was found, or why it was not. */
function Value({ usd, why }: { usd: string | null; why: string | null }): ReactNode {
  return (
    <>
      <span title={why ?? undefined} className="ml-auto shrink-0">
        <DollarsIfRead value={usd} />
      </span>
      {usd === null && why && <span className="basis-full pl-7 text-xs text-faint wrap-anywhere">{why}</span>}
    </>
  )
}

function WalletHoldings({ wallet }: { wallet: WalletHoldingsView }): ReactNode {
  const { chain } = useOnChain()
  const { id, chainId, address, tokens, positions, usd, problem } = wallet
  const forget = useForget('wallets')
  const name = shortAddress(address)
  return (
    <div className="flex flex-col gap-1.5 px-3.5 py-2.5">
      <div className="flex items-center gap-1 font-medium">
        <ExplorerLink chain={chain} kind="address" id={address} />
        <EnabledIf may="operate">
          <Button
            tone="quiet"
            size="small"
            aria-label={`Stop counting ${name}`}
            title="Stop counting this wallet"
            onClick={() => forget.mutate({ id, message: `${name} is no longer counted`, undo: { chainId, address } })}
          >
            <X />
          </Button>
        </EnabledIf>
        <Value usd={usd} why={null} />
      </div>
      {problem && <Caution>{problem}</Caution>}
      <ul className="flex flex-col gap-1.5 text-soft *:flex *:flex-wrap *:items-center *:gap-x-2">
        {tokens.map(({ token, amount, ...value }) => (
          <li key={token.address}>
            <TokenMark token={token} />
            <span className="min-w-0 flex-1 truncate">
              {amount === null ? token.symbol : <Amount of={amount} symbol={token.symbol} />}
            </span>
            <Lookalikes among={[token]} />
            <Value usd={value.usd} why={value.problem ?? value.pricedBy} />
          </li>
        ))}
        {positions.map((position) => (
          <li key={position.id}>
            <span className="pl-7">Position #{position.tokenId}</span>
            <Value usd={position.usd} why={position.problem ?? position.pricedBy} />
          </li>
        ))}
      </ul>
    </div>
  )
}

export function HoldingsPanel(): ReactNode {
  const { chain, owner } = useOnChain()
  const { data, error } = useList<Page<WalletHoldingsView>>('holdings', { chainId: chain.id })
  const keep = useKeep('wallets')
  const count = owner && data && !data.data.some(({ address }) => address === owner) && (
    <EnabledIf may="operate">
      <Button size="small" disabled={keep.isPending} onClick={() => keep.mutate({ chainId: chain.id, address: owner })}>
        Count {shortAddress(owner)}
      </Button>
    </EnabledIf>
  )
  const stale = data && error && <span className="text-xs font-medium text-warn">Stale</span>
  return (
    <Panel title="Holdings" beside={stale} actions={count}>
      {!data && <Pending error={error} />}
      {data?.data.length === 0 && (
        <Empty title={`No wallet is counted on ${chain.name}`}>
          A wallet joins the treasury’s total with its first transaction here, or when you count it.
        </Empty>
      )}
      <div className={`divide-y ${stale ? 'dimmed' : ''}`}>
        {data?.data.map((wallet) => (
          <WalletHoldings key={wallet.id} wallet={wallet} />
        ))}
      </div>
    </Panel>
  )
}
