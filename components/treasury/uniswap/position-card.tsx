import { clsx } from 'clsx'
import { X } from 'lucide-react'
import type { ReactNode } from 'react'
import { EnabledIf } from '@/components/access/gates'
import { dollars } from '@/components/format/numbers'
import { Badge } from '@/components/ui/badge'
import { Button } from '@/components/ui/button'
import { Caution } from '@/components/ui/caution'
import { Popover } from '@/components/ui/popover'
import { shortAddress } from '@/lib/core/access'
import type { LiquidityPositionView } from '@/lib/views/uniswap'
import { feeText } from './amounts'
import { useOnChain } from './chain-context'
import { HookDataField, HookRights, useHookChoice } from './hook-notice'
import { TurnButton, useOrientation } from './orientation'
import { Amount, Lookalikes, TokenMark } from './parts'
import { drawnTick, facingRange } from './range'
import { RangeFigure } from './range-chart'
import { useForget } from './use-uniswap'

interface HoldingProps {
  label: string
  position: LiquidityPositionView
  amounts: readonly [string, string] | null
  usd?: string | null
}

function Holding({ label, position: { token0, token1 }, amounts, usd }: HoldingProps): ReactNode {
  return (
    <dl className="min-w-0 *:truncate">
      <dt className="caption">
        {label}
        {usd && ` · ${dollars(usd)}`}
      </dt>
      {amounts ? (
        [token0, token1].map(({ address, symbol }, index) => (
          <dd key={address}>
            <Amount of={amounts[index] ?? ''} symbol={symbol} />
          </dd>
        ))
      ) : (
        <dd className="text-faint">Unavailable</dd>
      )}
    </dl>
  )
}

export function PositionCard({ position, stale }: { position: LiquidityPositionView; stale: boolean }): ReactNode {
  const { id, chainId, tokenId, owner, state, now, usd, feesUsd, note, problem } = position
  const { limits, review } = useOnChain()
  const orientation = useOrientation(position)
  const { base, quote } = orientation
  const choice = useHookChoice(position)
  const forget = useForget('positions')
  const order = { chainId, owner, tokenId, hookData: choice.data, deadlineMinutes: limits.deadlineMinutes }
  const collect = (): void =>
    review({ title: `Collect the fees of position #${tokenId}`, order: { ...order, action: 'collect' } })
  const close = (): void =>
    review({
      title: `Close position #${tokenId}`,
      order: { ...order, action: 'close', slippageBps: limits.slippageBps },
    })
  const isOpen = state === 'open'
  const noFees = now !== null && Number(now.fees0) + Number(now.fees1) === 0
  return (
    <article aria-label={`Position ${tokenId}`} className="flex min-w-0 flex-col gap-3 rounded-lg border p-3">
      <div className="flex items-start gap-2">
        <span className="mt-px flex -space-x-1">
          <TokenMark token={base} />
          <TokenMark token={quote} />
        </span>
        <div className="min-w-0 flex-1">
          <h3 className="flex flex-wrap items-center gap-x-1.5 gap-y-0.5 font-medium">
            <span className="truncate">{`${base.symbol}/${quote.symbol}`}</span>
            <Lookalikes among={[base, quote]} />
            <Badge>{feeText(position.key.fee)}</Badge>
            {now && <Badge tone={now.inRange ? 'accent' : 'warn'}>{now.inRange ? 'In range' : 'Out of range'}</Badge>}
            {!isOpen && <Badge>{state === 'closed' ? 'Closed' : 'Transferred'}</Badge>}
          </h3>
          <p className="truncate text-xs text-faint">
            #{tokenId} · {shortAddress(owner)}
          </p>
        </div>
        {isOpen && (
          <p
            title={position.pricedBy ?? undefined}
            className={clsx('font-medium', usd ? 'text-base' : 'text-xs/5 text-faint', stale && 'stale')}
          >
            {usd ? dollars(usd) : 'Value unavailable'}
          </p>
        )}
      </div>
      <RangeFigure
        range={facingRange({ lower: position.tickLower, upper: position.tickUpper }, orientation)}
        tick={now && drawnTick(now.price, orientation)}
        orientation={orientation}
      />
      {isOpen && (
        <div className={clsx('grid grid-cols-2 gap-3', stale && 'dimmed')}>
          <Holding label="Holds" position={position} amounts={now && [now.amount0, now.amount1]} />
          <Holding label="Fees to collect" position={position} amounts={now && [now.fees0, now.fees1]} usd={feesUsd} />
        </div>
      )}
      {problem && (now ? <p className="text-xs text-faint wrap-anywhere">{problem}</p> : <Caution>{problem}</Caution>)}
      {note && <p className="text-xs text-soft">{note}</p>}
      <div className="mt-auto flex flex-wrap items-center justify-end gap-1.5">
        <span className="mr-auto -ml-2">
          <TurnButton orientation={orientation} />
        </span>
        {choice.hook && (
          <Popover
            title="This pool has an unknown hook"
            trigger={
              <Button tone="warn" size="small">
                Hook
              </Button>
            }
          >
            <div className="flex flex-col gap-2">
              <HookRights hook={choice.hook} />
              <HookDataField choice={choice} />
            </div>
          </Popover>
        )}
        <EnabledIf may="operate">
          {isOpen && (
            <>
              <Button size="small" disabled={noFees} onClick={collect}>
                Collect
              </Button>
              <Button size="small" onClick={close}>
                Close
              </Button>
            </>
          )}
          {state !== 'closed' && (
            <Button
              tone="quiet"
              size="small"
              aria-label="Forget"
              title="Takes it off this list. It stays in its wallet."
              onClick={() =>
                forget.mutate({
                  id,
                  message: `Position #${tokenId} forgotten. It stays in its wallet.`,
                  undo: { chainId, tokenId, owner },
                })
              }
            >
              <X />
            </Button>
          )}
        </EnabledIf>
      </div>
    </article>
  )
}
