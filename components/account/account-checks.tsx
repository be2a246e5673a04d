import { useMutation } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { write } from '@/components/api/client'
import { Button } from '@/components/ui/button'
import { Input } from '@/components/ui/input'
import type { VenueId } from '@/lib/core/venues'
import type { AccountView, ChecklistView } from '@/lib/views/account'
import { Checklist } from './checklist'
import { useUnlock } from './use-unlock'

/** An account as the routes name it. With no signer, it is the server's. */
interface AccountName {
  readonly venue: VenueId
  readonly signer?: string
  readonly delegated?: boolean
  readonly funder?: string
  readonly signatureType?: number
}

export interface ReadyAccount {
  readonly name: AccountName
  readonly account: AccountView
  readonly balance: string
}

interface AccountChecksProps {
  name: AccountName
  /** A signer may own several wallets at this venue. */
  asksFunder: boolean
  /** Null when a check failed. */
  onChecked: (ready: ReadyAccount | null) => void
}

/** Give it a key that changes with the name. */
export function AccountChecks({ name, asksFunder, onChecked }: AccountChecksProps): ReactNode {
  const unlock = useUnlock()
  const [funder, setFunder] = useState('')

  async function check(): Promise<ChecklistView> {
    const run = () =>
      write<ChecklistView>('POST', 'accounts/checklist', { body: { ...name, funder: funder.trim() || undefined } })
    const first = await run()
    const failed = (id: string) => first.checks.some((item) => item.id === id && item.result === 'fail')
    // Nobody is asked to sign for a tower that is open to all, or that cannot reach the venue.
    const isLocked = name.signer && failed('credentials') && !failed('password') && !failed('clock')
    return isLocked ? unlock(name.venue, name.delegated ?? false).then(run) : first
  }

  function report({ passed, account, balance }: ChecklistView): void {
    if (!passed || !account) onChecked(null)
    else {
      const wallet = asksFunder && { funder: account.funder, signatureType: account.signatureType ?? undefined }
      onChecked({ name: { ...name, ...wallet }, account, balance: balance ?? '0' })
    }
  }
  const { mutate, data, error, isPending } = useMutation({
    meta: { errors: 'inline' },
    mutationFn: check,
    onSuccess: report,
  })
  return (
    <>
      <form
        className="flex flex-wrap items-center gap-2 px-4 pb-3.5"
        onSubmit={(event) => {
          event.preventDefault()
          mutate()
        }}
      >
        {asksFunder && (
          <Input
            aria-label="Funder"
            placeholder="Funder’s address, if it is not found by itself"
            className="min-w-0 flex-1 basis-64"
            value={funder}
            onChange={({ target }) => setFunder(target.value)}
          />
        )}
        <Button type="submit" disabled={isPending}>
          {isPending ? 'Checking…' : 'Run the checks'}
        </Button>
        {error && (
          <p role="alert" className="w-full text-xs font-medium text-warn wrap-anywhere">
            {error.message}
          </p>
        )}
      </form>
      {data && <Checklist checks={data.checks} />}
    </>
  )
}
