import { Check, Copy } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { Button } from '@/components/ui/button'
import { Dialog } from '@/components/ui/dialog'
import { FormDialog, FormField } from '@/components/ui/form-dialog'
import { Input } from '@/components/ui/input'
import { notifyFailure } from '@/components/ui/notify'
import { Select } from '@/components/ui/select'
import { SCOPES, type Scope } from '@/lib/core/access'
import { DAY_MS } from '@/lib/core/time'
import type { NewKeyView } from '@/lib/views/access'
import { useAccessChange } from './use-access'

const LIFETIMES = [
  ...[7, 30, 90, 365].map((days) => ({ value: String(days), label: `In ${days} days` })),
  { value: '', label: 'Never' },
]

const SCOPE_HINTS: Readonly<Record<Scope, string>> = {
  read: 'See every desk, as a viewer does.',
  halt: 'Halt a desk, but not resume it.',
  trade: 'Place and cancel orders, close positions and answer proposals.',
  operate: 'All that an operator may do, except manage wallets and keys.',
}

function ShownOnce({ made: { name, key }, onClose }: { made: NewKeyView; onClose: () => void }): ReactNode {
  const [copied, setCopied] = useState(false)
  // A page served in plain HTTP from another machine has no clipboard.
  const copy = async (): Promise<void> => navigator.clipboard.writeText(key).then(() => setCopied(true))
  const footer = (
    <>
      <Button
        onClick={() => copy().catch(() => notifyFailure('The browser would not copy it. Select the key instead.'))}
      >
        {copied ? <Check /> : <Copy />}
        {copied ? 'Copied' : 'Copy'}
      </Button>
      <Button tone="primary" onClick={onClose}>
        Done
      </Button>
    </>
  )
  return (
    <Dialog
      title={`The key “${name}”`}
      description="Copy it now. Only its hash is stored, so it cannot be shown again."
      footer={footer}
      onClose={onClose}
    >
      <code className="block rounded-md bg-page px-3 py-2.5 font-mono break-all select-all">{key}</code>
      <p className="mt-3 text-xs text-faint">Send it with each request, in the X-API-Key header.</p>
    </Dialog>
  )
}

function ScopeChoice({ scopes, onChange }: { scopes: Scope[]; onChange: (scopes: Scope[]) => void }): ReactNode {
  return (
    <fieldset className="col-span-full">
      <legend className="mb-1.5 font-medium">Scopes</legend>
      {SCOPES.map((scope) => (
        <label key={scope} className="flex cursor-pointer items-baseline gap-2.5 py-1">
          <input
            type="checkbox"
            className="translate-y-0.5 accent-accent"
            checked={scopes.includes(scope)}
            onChange={({ target }) =>
              onChange(target.checked ? [...scopes, scope] : scopes.filter((held) => held !== scope))
            }
          />
          <span className="w-14 shrink-0">{scope}</span>
          <span className="text-xs text-faint">{SCOPE_HINTS[scope]}</span>
        </label>
      ))}
    </fieldset>
  )
}

export function NewKeyDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [name, setName] = useState('')
  const [scopes, setScopes] = useState<Scope[]>(['read'])
  const [days, setDays] = useState('90')
  const [addresses, setAddresses] = useState('')
  const { mutate, data: made, isPending, error } = useAccessChange<NewKeyView>('inline')
  if (made) return <ShownOnce made={made} onClose={onClose} />

  function create(): void {
    const expiresAt = days ? Date.now() + Number(days) * DAY_MS : null
    const allowedFrom = addresses.split(/[\s,]+/).filter(Boolean)
    mutate({ method: 'POST', path: 'keys', body: { name, scopes, expiresAt, allowedFrom } })
  }
  return (
    <FormDialog
      title="New API key"
      description="Give each script a key of its own, with no more scopes than it needs."
      submit="Make the key"
      busy={isPending}
      error={error}
      paths={['name', 'allowedFrom']}
      onSubmit={create}
      onClose={onClose}
    >
      <FormField half label="Name" path="name" error={error} help="The audit log shows it.">
        {(control) => <Input {...control} required value={name} onChange={({ target }) => setName(target.value)} />}
      </FormField>
      <FormField half label="Expires">
        {(control) => <Select {...control} choices={LIFETIMES} value={days} onChange={setDays} />}
      </FormField>
      <ScopeChoice scopes={scopes} onChange={setScopes} />
      <FormField
        label="Allowed from"
        path="allowedFrom"
        error={error}
        help="IP addresses or CIDR ranges, with commas between. Empty allows any."
      >
        {(control) => (
          <Input
            {...control}
            placeholder="203.0.113.7, 10.0.0.0/24"
            value={addresses}
            onChange={({ target }) => setAddresses(target.value)}
          />
        )}
      </FormField>
    </FormDialog>
  )
}
