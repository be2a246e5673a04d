import { clsx } from 'clsx'
import { type ReactNode, useId } from 'react'
import { ZERO_ADDRESS } from '@/lib/core/uniswap'
import { tokenAmount } from './amounts'
import { useOnChain } from './chain-context'
import type { HeldToken } from './use-pair'

interface AmountBoxProps {
  label: string
  token: HeldToken | undefined
  value: string
  problem?: string | null
  stale?: boolean
  /** Without it, the amount is only shown. */
  onChange?: (text: string) => void
  onMax?: (balance: string) => void
  /** Names the token, or chooses it. */
  children: ReactNode
}

export function AmountBox({
  label,
  token,
  value,
  problem,
  stale,
  onChange,
  onMax,
  children,
}: AmountBoxProps): ReactNode {
  const id = useId()
  const { owner } = useOnChain()
  const balance = token?.balance ?? null
  return (
    <div
      className={clsx(
        'min-w-0 rounded-lg border bg-page px-3 pt-2.5 pb-3 -outline-offset-1 outline-accent has-[input:focus]:outline-2',
        problem && 'border-warn/60 outline-warn',
      )}
    >
      <div className="flex h-5 items-center gap-2 text-xs text-faint">
        <label htmlFor={id} className="caption mr-auto truncate">
          {label}
        </label>
        {owner && token && (
          <span title={balance ?? undefined} className="truncate">
            Balance {balance === null ? 'unavailable' : tokenAmount(balance)}
          </span>
        )}
        {onMax && balance !== null && Number(balance) > 0 && (
          <button
            type="button"
            title={token?.address === ZERO_ADDRESS ? 'Leaves some for gas' : undefined}
            onClick={() => onMax(balance)}
            className="-m-1.5 rounded p-1.5 font-medium link"
          >
            Max
          </button>
        )}
      </div>
      <div className="mt-1 flex items-center gap-3">
        <input
          id={id}
          inputMode="decimal"
          autoComplete="off"
          placeholder="0"
          readOnly={!onChange}
          aria-invalid={Boolean(problem)}
          aria-describedby={`${id}-problem`}
          value={value}
          onChange={({ target }) => onChange?.(target.value)}
          className={clsx(
            'h-9 w-full min-w-0 truncate text-2xl font-medium outline-none placeholder:text-faint',
            stale && 'stale',
          )}
        />
        {children}
      </div>
      <p
        id={`${id}-problem`}
        aria-live="polite"
        className="mt-1 text-xs font-medium text-warn wrap-anywhere empty:hidden"
      >
        {problem}
      </p>
    </div>
  )
}
