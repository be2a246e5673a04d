import { type ReactNode, useState } from 'react'
import { SideFooter } from '@/components/desk/side-footer'
import { percent } from '@/components/format/numbers'
import { Badge } from '@/components/ui/badge'
import { Caution } from '@/components/ui/caution'
import { Dialog } from '@/components/ui/dialog'
import type { OpenQuoteView, PoolView } from '@/lib/views/uniswap'
import { AmountBox } from './amount-box'
import { exceeds, feeText, mostToSpend, readAmount, tokenAmount } from './amounts'
import { useOnChain } from './chain-context'
import { HookNotice, useHookChoice } from './hook-notice'
import { LimitsButton } from './limits-button'
import { useOrientation } from './orientation'
import { TokenCautions, TokenMark } from './parts'
import { drawnTick, facingRange, rangeAround } from './range'
import { RangeFields, widthsFor } from './range-fields'
import { ReviewButton } from './review-button'
import type { Pair } from './use-pair'
import { useQuote } from './use-quote'

const ODD_PRICE = 0.02

/** Whoever deposits at a wrong price pays those who correct it. */
function priceDoubt(pool: PoolView, deepest: PoolView = pool): string | null {
  const gap = Math.abs(pool.price / deepest.price - 1)
  if (gap > ODD_PRICE) return `This pool’s price is ${percent(gap, 1)} away from that of the deepest one.`
  return Number(pool.liquidity) === 0 ? 'This pool has no liquidity at its price, so that price may be far off.' : null
}

export function OpenDialog({ pool, pair, onClose }: { pool: PoolView; pair: Pair; onClose: () => void }): ReactNode {
  const { chain, limits, review } = useOnChain()
  const orientation = useOrientation(pool)
  const { base, quote: counter, spacing } = orientation
  const tick = drawnTick(pool.price, orientation)
  const [range, setRange] = useState(() =>
    facingRange(rangeAround(tick, widthsFor(orientation)[1], spacing), orientation),
  )
  const [typed, setTyped] = useState({ name: 'amount0', text: '' })
  const hook = useHookChoice(pool)

  const sides = [
    { name: 'amount0', token: pool.token0, needed: pool.tick < range.upper } as const,
    { name: 'amount1', token: pool.token1, needed: pool.tick >= range.lower } as const,
  ]
    .filter(({ needed }) => needed)
    .map(({ name, token }) => ({
      name,
      token: {
        ...token,
        balance: [pair.sell, pair.buy].find((held) => held?.address === token.address)?.balance ?? null,
      },
    }))
  const given = sides.find(({ name }) => name === typed.name)
  const { amount, problem } = given ? readAmount(typed.text, given.token) : { amount: null, problem: null }
  const terms = {
    chainId: chain.id,
    pool: pool.key,
    tickLower: range.lower,
    tickUpper: range.upper,
    [typed.name]: amount,
    slippageBps: limits.slippageBps,
    hookData: hook.data,
  }
  const { quote, stale, error } = useQuote(pool.id, amount ? terms : null, (body, post) =>
    post<OpenQuoteView>('quotes/open', body),
  )

  function obstacle(): string | null {
    if (!amount) return 'Enter an amount'
    if (!quote || stale) return error ? 'No quote' : 'Working it out…'
    const short = sides.find(({ name, token }) => token.balance !== null && exceeds(quote[name], token.balance, token))
    return short ? `Not enough ${short.token.symbol}` : hook.obstacle
  }

  function reviewOpening(owner: string): void {
    if (!quote) return
    const order = { ...quote.order, owner, acceptHook: pool.hook?.address, deadlineMinutes: limits.deadlineMinutes }
    review({ title: `Open a position in ${base.symbol}/${counter.symbol}`, order }, onClose)
  }

  const doubt = priceDoubt(pool, pair.deepest)
  const footer = (
    <SideFooter>
      <Badge tone="alarm">Real money</Badge>
      <ReviewButton obstacle={obstacle()} className="max-w-full" onReview={reviewOpening}>
        Review
      </ReviewButton>
    </SideFooter>
  )
  return (
    <Dialog
      place="side"
      title={`Add liquidity to ${base.symbol}/${counter.symbol}`}
      description={`On ${chain.name}. It earns a share of the pool’s ${feeText(pool.lpFee)} fee while the price is in its range.`}
      footer={footer}
      onClose={onClose}
    >
      <div className="flex flex-col gap-3">
        {doubt && <Caution>{doubt} A deposit at a wrong price is soon traded against, at your loss.</Caution>}
        <RangeFields
          range={facingRange(range, orientation)}
          tick={tick}
          orientation={orientation}
          onChange={(drawn) => setRange(facingRange(drawn, orientation))}
        />
        {sides.length === 1 && (
          <Caution>
            The price is outside this range. The position takes only {sides[0]?.token.symbol}, and earns nothing until
            the price enters it.
          </Caution>
        )}
        <div className="flex items-center justify-between border-t pt-3">
          <h3 className="font-medium">Deposit</h3>
          <LimitsButton />
        </div>
        {sides.map(({ name, token }) => (
          <AmountBox
            key={name}
            label={`${token.symbol} to deposit`}
            token={token}
            value={name === typed.name ? typed.text : quote ? tokenAmount(quote[name], 'up').replaceAll(',', '') : ''}
            problem={name === typed.name ? problem : null}
            stale={name !== typed.name && quote && stale}
            onChange={(text) => setTyped({ name, text })}
            onMax={(balance) => setTyped({ name, text: mostToSpend(balance, token, { chainId: chain.id, ...limits }) })}
          >
            <TokenMark token={token} large />
          </AmountBox>
        ))}
        {error && <Caution>{error.message}</Caution>}
        <TokenCautions tokens={[base, counter]} />
        <HookNotice choice={hook} />
        <p className="text-xs text-faint">
          Type either amount, and the other follows from the range. As the price falls the position turns into{' '}
          {base.symbol}, and as it rises into {counter.symbol}. It can end up worth less than the tokens would have
          been, even after fees.
        </p>
      </div>
    </Dialog>
  )
}
