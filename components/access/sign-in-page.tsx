'use client'

import { QueryClientProvider, useMutation } from '@tanstack/react-query'
import { Wallet } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { write } from '@/components/api/client'
import { createQueryClient } from '@/components/api/query-client'
import { Logo } from '@/components/shell/logo'
import { Button } from '@/components/ui/button'
import { FormField } from '@/components/ui/form-dialog'
import { Input } from '@/components/ui/input'
import { useWallet } from '@/components/wallet/use-wallet'
import { WalletOutlet } from '@/components/wallet/wallet-outlet'
import { useWalletState } from '@/components/wallet/wallet-store'
import { shortAddress } from '@/lib/core/access'

/** Once signed in, the front door sends this page on to the one that was asked for. */
const SIGNING_IN = { meta: { errors: 'inline' }, onSuccess: () => location.reload() }

function Failure({ error }: { error: Error | null }): ReactNode {
  if (!error) return null
  return (
    <p role="alert" className="text-xs font-medium text-warn wrap-anywhere">
      {error.message}
    </p>
  )
}

function PasswordForm(): ReactNode {
  const { mutate, isPending, isSuccess, error } = useMutation({
    ...SIGNING_IN,
    mutationFn: (form: FormData) => write('POST', 'session', { body: { password: form.get('password') } }),
  })
  return (
    <form
      // Sent before the script has loaded, a GET would put the password in the URL.
      method="dialog"
      className="flex flex-col gap-3"
      onSubmit={(event) => {
        event.preventDefault()
        mutate(new FormData(event.currentTarget))
      }}
    >
      <FormField label="Password" help="For operators: the tower’s TOWER_PASSWORD.">
        {(control) => (
          <Input {...control} name="password" type="password" autoComplete="current-password" required autoFocus />
        )}
      </FormField>
      <Failure error={error} />
      <Button tone="primary" type="submit" disabled={isPending || isSuccess}>
        Sign in
      </Button>
    </form>
  )
}

function WalletForm(): ReactNode {
  const { signer } = useWalletState()
  const { connect, disconnect, signMessage } = useWallet()
  const address = signer?.chain ? signer.address : null
  const { mutate, reset, isPending, isSuccess, error } = useMutation({
    ...SIGNING_IN,
    async mutationFn() {
      const body = { address, chainId: signer?.chain?.id }
      const { message } = await write<{ message: string }>('POST', 'session/challenge', { body })
      await write('POST', 'session/wallet', { body: { message, signature: await signMessage(message) } })
    },
  })
  function changeWallet(): void {
    reset()
    disconnect()
  }
  return (
    <div className="flex flex-col gap-3">
      <Button disabled={isPending || isSuccess} onClick={address ? () => mutate() : connect}>
        <Wallet />
        {!address ? 'Connect a wallet' : isPending ? 'Waiting for your wallet…' : `Sign in as ${shortAddress(address)}`}
      </Button>
      <Failure error={error} />
      <p className="text-xs text-faint">
        For wallets that the operator has let in. You sign a message, which costs nothing and places no order.{' '}
        {address && (
          <button type="button" className="rounded-xs link" onClick={changeWallet}>
            Use another wallet
          </button>
        )}
      </p>
    </div>
  )
}

export function SignInPage(): ReactNode {
  const [client] = useState(createQueryClient)
  return (
    <QueryClientProvider client={client}>
      <main className="mx-auto flex min-h-dvh max-w-sm flex-col justify-center px-4 pt-8 pb-24">
        <Logo className="mx-auto size-11" />
        <h1 className="mt-2 mb-6 text-center text-lg font-semibold tracking-tight">Sign in to Oddstower</h1>
        <div className="flex flex-col gap-5 rounded-xl border bg-panel p-5">
          <PasswordForm />
          <p className="caption flex items-center gap-3 before:flex-1 before:border-t before:border-line after:flex-1 after:border-t after:border-line">
            or
          </p>
          <WalletForm />
        </div>
      </main>
      <WalletOutlet offerPractice={false} />
    </QueryClientProvider>
  )
}
