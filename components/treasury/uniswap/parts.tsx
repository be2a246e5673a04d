import { clsx } from 'clsx'
import { ArrowUpRight } from 'lucide-react'
import type { ComponentProps, ReactNode } from 'react'
import { AsOf } from '@/components/intel/as-of'
import { Badge } from '@/components/ui/badge'
import { Caution } from '@/components/ui/caution'
import { shortAddress } from '@/lib/core/access'
import type { ChainView, TokenView } from '@/lib/views/uniswap'
import { tokenAmount } from './amounts'

const SERIES = 6

/** A letter stands in for a logo, which would have to come from another host. */
export function Mark({ name, seed, large }: { name: string; seed: number; large?: boolean }): ReactNode {
  const colour = `var(--series-${seed % SERIES})`
  return (
    <span
      aria-hidden
      data-letter={[...name][0]?.toUpperCase() ?? '?'}
      style={{ color: colour, background: `color-mix(in oklab, ${colour} 22%, var(--color-panel))` }}
      className={clsx(
        'grid shrink-0 place-items-center rounded-full font-semibold before:content-[attr(data-letter)]',
        large ? 'size-8' : 'size-5 text-2xs',
      )}
    />
  )
}

export function TokenMark({ token, large }: { token: TokenView; large?: boolean }): ReactNode {
  return <Mark name={token.symbol} seed={Number.parseInt(token.address.slice(-4), 16) + 5} large={large} />
}

/** Six digits, with all of them on hover. */
export function Amount({ of, symbol, up }: { of: string; symbol: string; up?: boolean }): ReactNode {
  return (
    <span title={`${of.replace('-', '')} ${symbol}`}>
      {tokenAmount(of, up ? 'up' : 'down')} <bdi>{symbol}</bdi>
    </span>
  )
}

export function Fact({ label, warn, children }: { label: string; warn?: boolean; children: ReactNode }): ReactNode {
  return (
    <div className="flex items-baseline justify-between gap-4">
      <dt className="shrink-0 text-faint">{label}</dt>
      <dd className={clsx('min-w-0 text-right wrap-anywhere', warn && 'font-medium text-warn')}>{children}</dd>
    </div>
  )
}

/** A reading that could not be renewed is stale however young it is. */
export function Freshness({ failed, ...reading }: ComponentProps<typeof AsOf> & { failed: boolean }): ReactNode {
  return failed ? <span className="text-xs font-medium text-warn">Stale</span> : <AsOf {...reading} />
}

interface ExplorerLinkProps {
  chain: ChainView
  kind: 'tx' | 'address'
  id: string
  /** For an address that is to be trusted, since its ends are easily copied. */
  whole?: boolean
}

export function ExplorerLink({ chain, kind, id, whole }: ExplorerLinkProps): ReactNode {
  return (
    <a
      href={`${chain.explorer}/${kind}/${encodeURIComponent(id)}`}
      target="_blank"
      rel="noreferrer"
      title={`Open ${id} on ${new URL(chain.explorer).host}`}
      className="inline-flex items-center gap-0.5 rounded-xs text-xs wrap-anywhere link"
    >
      {whole ? id : shortAddress(id)}
      <ArrowUpRight className="size-3 shrink-0" />
    </a>
  )
}

export function Lookalikes({ among }: { among: readonly (TokenView | null)[] }): ReactNode {
  return among.map(
    (token) =>
      token?.resembles && (
        <Badge key={token.address} tone="warn" title={token.address}>
          Not {token.resembles}
        </Badge>
      ),
  )
}

/** Anyone can make a token and give it any name. */
export function TokenCautions({ tokens }: { tokens: readonly TokenView[] }): ReactNode {
  return tokens.map(({ address, symbol, listed, resembles }) => {
    if (listed) return null
    return resembles ? (
      <Caution key={address}>
        <bdi>{symbol}</bdi> at {address} looks like {resembles}, and is another token. It may be worth nothing.
      </Caution>
    ) : (
      <p key={address} className="text-xs text-faint wrap-anywhere">
        <bdi className="text-soft">{symbol}</bdi> is not on the tower’s list. Check its address: {address}
      </p>
    )
  })
}
