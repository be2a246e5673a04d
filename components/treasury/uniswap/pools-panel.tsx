import { clsx } from 'clsx'
import { Plus } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { Badge } from '@/components/ui/badge'
import { Button } from '@/components/ui/button'
import { Empty, Pending } from '@/components/ui/empty'
import { Panel } from '@/components/ui/panel'
import type { PoolView } from '@/lib/views/uniswap'
import { feeText, priceText } from './amounts'
import { useOnChain } from './chain-context'
import { KeyDialog } from './key-dialog'
import { OpenDialog } from './open-dialog'
import { type Orientation, TurnButton, useOrientation } from './orientation'
import { Amount, Freshness } from './parts'
import type { Pair } from './use-pair'
import type { Swap } from './use-swap'
import { NODE_POLL_MS } from './use-uniswap'

const COLUMNS = 'grid grid-cols-2 items-center gap-x-4 px-3.5 @2xl:grid-cols-[9.5rem_1fr_1.5fr_1.2fr_7.5rem]'

interface PoolRowProps {
  pool: PoolView
  /** Its liquidity as a share of the deepest pool's. */
  share: number
  swap: Swap
  orientation: Orientation
  onAdd: () => void
}

function PoolRow({ pool, share, swap, orientation, onAdd }: PoolRowProps): ReactNode {
  const offer = swap.offers.quote?.[pool.id]
  const fee = feeText(pool.lpFee)
  return (
    <li
      className={clsx(
        COLUMNS,
        'relative gap-y-1.5 border-t py-2.5 *:min-w-0 hover:bg-raised/60 has-checked:bg-accent/6',
      )}
    >
      <label className="flex cursor-pointer items-center gap-2 font-medium whitespace-nowrap before:absolute before:inset-0">
        <input
          type="radio"
          name="pool"
          aria-label={`Swap in the ${fee} pool`}
          className="size-3.5 shrink-0 accent-accent"
          checked={pool.id === swap.pool?.id}
          onChange={() => swap.pick(pool)}
        />
        {fee}
        {pool.hook && <Badge tone="warn">{pool.dynamicFee ? 'Hook’s fee' : 'Hook'}</Badge>}
        {pool.id === swap.best && Object.keys(swap.offers.quote ?? {}).length > 1 && (
          <Badge tone="accent">Pays most</Badge>
        )}
      </label>
      <p className="truncate @max-2xl:text-right">{priceText(orientation.shown(pool.price))}</p>
      <div className="text-xs text-soft @max-2xl:col-span-2">
        <p className="truncate">
          {share > 0 ? (
            <>
              <span className="text-faint @2xl:sr-only">Depth </span>
              <Amount of={pool.depth0} symbol={pool.token0.symbol} /> ·{' '}
              <Amount of={pool.depth1} symbol={pool.token1.symbol} />
            </>
          ) : (
            'No liquidity at this price'
          )}
        </p>
        <div className="mt-1 h-1 rounded-full bg-line">
          <div className="h-full rounded-full bg-accent/70" style={{ width: `${share * 100}%` }} />
        </div>
      </div>
      <p className="truncate @2xl:text-right">
        {typeof offer === 'object' ? (
          <span className={clsx(swap.offers.stale && 'stale')}>
            <Amount of={offer.amountOut} symbol={offer.tokenOut.symbol} />
          </span>
        ) : (
          <span className={clsx('text-faint', !offer && '@max-2xl:hidden')}>{offer ? 'Cannot fill it' : '–'}</span>
        )}
      </p>
      <Button
        size="small"
        aria-label={`Add liquidity to the ${fee} pool`}
        className="relative justify-self-end"
        onClick={onAdd}
      >
        <Plus />
        Add liquidity
      </Button>
    </li>
  )
}

function PoolList({
  pair,
  pools,
  deepest,
  swap,
}: {
  pair: Pair
  pools: PoolView[]
  deepest: PoolView
  swap: Swap
}): ReactNode {
  const orientation = useOrientation(deepest)
  const [adding, setAdding] = useState<string | null>(null)
  const added = pools.find(({ id }) => id === adding)
  return (
    <>
      <div className={clsx(COLUMNS, 'h-9')}>
        <span className="caption">Fee</span>
        <span className="-mx-2 @max-2xl:justify-self-end">
          <TurnButton orientation={orientation} />
        </span>
        <span
          className="caption @max-2xl:hidden"
          title="What could be bought before the price moves 2%, at the present liquidity"
        >
          Depth within 2%
        </span>
        <span className="caption text-right @max-2xl:hidden">Your swap gets</span>
      </div>
      <ul className={clsx(pair.error && 'dimmed')}>
        {pools.map((pool) => (
          <PoolRow
            key={pool.id}
            pool={pool}
            share={Math.min(1, Number(pool.liquidity) / Number(deepest.liquidity) || 0)}
            swap={swap}
            orientation={orientation}
            onAdd={() => setAdding(pool.id)}
          />
        ))}
      </ul>
      {added && <OpenDialog pool={added} pair={pair} onClose={() => setAdding(null)} />}
    </>
  )
}

export function PoolsPanel({ pair, swap }: { pair: Pair; swap: Swap }): ReactNode {
  const { chain } = useOnChain()
  const { sell, buy, pools, key, error } = pair
  const [finding, setFinding] = useState(false)
  const actions = (
    <>
      {pools && <Freshness at={pair.poolsAt} staleAfterMs={3 * NODE_POLL_MS} failed={error !== null} />}
      {key && (
        <Button tone="quiet" size="small" onClick={() => pair.setKey(null)}>
          Usual pools
        </Button>
      )}
      <Button size="small" onClick={() => setFinding(true)}>
        Find by key
      </Button>
    </>
  )
  const names = sell && buy && (
    <span className="max-w-48 truncate text-xs text-faint">{`${sell.symbol} and ${buy.symbol}`}</span>
  )
  return (
    <Panel title="Pools" beside={names} actions={actions} className="overflow-hidden">
      {!pools && <Pending error={error} />}
      {pools?.length === 0 && (
        <Empty title={key ? 'No pool has that key' : 'No usual pool joins these two'}>
          {key
            ? `${chain.name} has none for these tokens with a fee of ${feeText(key.fee).toLowerCase()}, a spacing of ${key.tickSpacing} and that hook.`
            : `Choose other tokens, or find a pool by its key. Most pools use ${chain.nativeSymbol} itself, not its wrapped token.`}
        </Empty>
      )}
      {pools?.[0] && (
        <PoolList
          key={pools[0].key.currency0 + pools[0].key.currency1}
          pair={pair}
          pools={pools}
          deepest={pools[0]}
          swap={swap}
        />
      )}
      {finding && <KeyDialog onFind={pair.setKey} onClose={() => setFinding(false)} />}
    </Panel>
  )
}
