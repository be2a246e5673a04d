import { clsx } from 'clsx'
import { ArrowDownUp, RefreshCw } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { percent } from '@/components/format/numbers'
import { Tick } from '@/components/pairs/review-parts'
import { Button } from '@/components/ui/button'
import { Caution } from '@/components/ui/caution'
import { Panel } from '@/components/ui/panel'
import type { SwapQuoteView } from '@/lib/views/uniswap'
import { AmountBox } from './amount-box'
import { exceeds, feeText, gasText, mostToSpend, priceText, shortfall, tokenAmount } from './amounts'
import { useOnChain } from './chain-context'
import { HookNotice } from './hook-notice'
import { LimitsButton } from './limits-button'
import { Amount, Fact, Freshness, TokenCautions } from './parts'
import { ReviewButton } from './review-button'
import { TokenPicker } from './token-picker'
import type { Pair } from './use-pair'
import { QUOTE_STALE_MS } from './use-quote'
import type { Swap } from './use-swap'

const NOTABLE_IMPACT = 0.01
/** From here on the loss must be accepted. */
const HEAVY_IMPACT = 0.05

function QuoteFacts({ quote, offers }: { quote: SwapQuoteView; offers: Swap['offers'] }): ReactNode {
  const { chain } = useOnChain()
  const { tokenIn, tokenOut, amountIn, amountOut, minAmountOut, priceImpact, pool, gasCost } = quote
  return (
    <div className="rounded-lg border px-3 pt-1 pb-2.5 text-xs">
      <div className="flex items-center gap-1">
        <p className={clsx('mr-auto min-w-0 truncate font-medium', offers.stale && 'stale')}>
          1 {tokenIn.symbol} = {priceText(Number(amountOut) / Number(amountIn))} {tokenOut.symbol}
        </p>
        {offers.at !== null && (
          <Freshness at={offers.at} staleAfterMs={QUOTE_STALE_MS} failed={offers.error !== null} />
        )}
        <Button tone="quiet" size="small" aria-label="Quote again" className="-mr-2" onClick={offers.renew}>
          <RefreshCw className={clsx(offers.fetching && 'motion-safe:animate-spin')} />
        </Button>
      </div>
      <dl className={clsx('flex flex-col gap-1', offers.stale && 'dimmed')}>
        <Fact label="Least you receive">
          <Amount of={minAmountOut} symbol={tokenOut.symbol} />
        </Fact>
        <Fact label="Price impact" warn={priceImpact >= NOTABLE_IMPACT}>
          {priceImpact < 0.0001 ? '<0.01%' : percent(priceImpact, 2)}
        </Fact>
        <Fact label="Pool’s fee">{feeText(pool.lpFee)}</Fact>
        <Fact label="Gas">{gasText(gasCost, chain.nativeSymbol)}</Fact>
      </dl>
    </div>
  )
}

export function SwapPanel({ pair, swap }: { pair: Pair; swap: Swap }): ReactNode {
  const { chain, limits, review } = useOnChain()
  const { sell, buy } = pair
  const { amount, pool, offers, hook } = swap
  const offer = pool && offers.quote?.[pool.id]
  const quote = typeof offer === 'object' ? offer : undefined
  const refusal = offers.error?.message ?? (typeof offer === 'string' ? offer : null)
  const lost = quote ? shortfall(quote, pair.deepest) : 0
  // Accepting one loss accepts no other trade's, nor a larger one.
  const loss = `${pool?.id} ${sell?.address} ${amount} ${Math.ceil(lost * 100)}`
  const [acceptedLoss, setAcceptedLoss] = useState<string | null>(null)

  function obstacle(): string | null {
    if (!sell || !buy) return 'Choose two tokens'
    if (!pair.pools) return pair.error ? 'The pools cannot be read' : 'Looking for pools…'
    if (!pool) return 'No pool to swap in'
    if (!amount) return 'Enter an amount'
    if (sell.balance !== null && exceeds(amount, sell.balance, sell)) return `Not enough ${sell.symbol}`
    if (!quote || offers.stale) return refusal ? 'No quote' : 'Getting a quote…'
    return hook.obstacle ?? (lost >= HEAVY_IMPACT && acceptedLoss !== loss ? 'Accept the loss to go on' : null)
  }

  function reviewSwap(owner: string): void {
    if (!quote) return
    const order = { ...quote.order, owner, acceptHook: hook.hook?.address, deadlineMinutes: limits.deadlineMinutes }
    review({ title: `Swap ${quote.tokenIn.symbol} for ${quote.tokenOut.symbol}`, order }, () => {
      swap.setText('')
      setAcceptedLoss(null)
      hook.change({ accepted: false })
    })
  }

  function flip(): void {
    if (!buy) return
    pair.choose('sell', buy.address)
    swap.setText(quote && !offers.stale ? tokenAmount(quote.amountOut).replaceAll(',', '') : '')
  }

  return (
    <Panel title="Swap" actions={<LimitsButton />}>
      <div className="flex flex-col gap-2.5 p-3.5">
        <div className="flex flex-col">
          <AmountBox
            label="You pay"
            token={sell}
            value={swap.text}
            problem={swap.problem}
            onChange={swap.setText}
            onMax={(balance) =>
              sell && swap.setText(mostToSpend(balance, sell, { chainId: chain.id, gasCost: quote?.gasCost }))
            }
          >
            <TokenPicker title="Token to pay" token={sell} onChoose={(address) => pair.choose('sell', address)} />
          </AmountBox>
          <Button size="icon" aria-label="Flip the tokens" className="z-1 -my-3.25 self-center" onClick={flip}>
            <ArrowDownUp />
          </Button>
          <AmountBox
            label="You receive"
            token={buy}
            value={quote ? tokenAmount(quote.amountOut) : ''}
            stale={quote && offers.stale}
          >
            <TokenPicker title="Token to receive" token={buy} onChoose={(address) => pair.choose('buy', address)} />
          </AmountBox>
        </div>
        {quote && <QuoteFacts quote={quote} offers={offers} />}
        {refusal && <Caution>{refusal}</Caution>}
        {lost >= NOTABLE_IMPACT && (
          <Caution>
            You get {percent(lost, 2)} less than at the going price, beyond a usual fee. The swap is large for this
            pool, or the pool has a worse price, a high fee or a hook that takes a cut.
          </Caution>
        )}
        {lost >= HEAVY_IMPACT && (
          <Tick checked={acceptedLoss === loss} onChange={(accepted) => setAcceptedLoss(accepted ? loss : null)}>
            I accept losing {percent(lost, 2)} on this swap.
          </Tick>
        )}
        <TokenCautions tokens={[sell, buy].filter((token) => token !== undefined)} />
        <HookNotice choice={hook} />
        <ReviewButton obstacle={obstacle()} className="h-10" onReview={reviewSwap}>
          Review the swap
        </ReviewButton>
      </div>
    </Panel>
  )
}
