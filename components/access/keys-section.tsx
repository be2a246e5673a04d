'use client'

import { clsx } from 'clsx'
import { Plus } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { dayAndTime } from '@/components/format/time'
import { Section } from '@/components/settings/section'
import { Badge } from '@/components/ui/badge'
import { Button } from '@/components/ui/button'
import { Empty, Pending } from '@/components/ui/empty'
import { FormDialog } from '@/components/ui/form-dialog'
import { Scroller } from '@/components/ui/scroller'
import { capitalised } from '@/lib/core/words'
import type { KeyView } from '@/lib/views/access'
import { NewKeyDialog } from './new-key-dialog'
import { useAccessChange, useAccessList } from './use-access'

const DATE = new Intl.DateTimeFormat('en-US', { dateStyle: 'medium' })

function describeKey({ prefix, status, allowedFrom, expiresAt, lastUsedAt }: KeyView): string {
  return [
    `${prefix}…`,
    allowedFrom.length > 0 ? `from ${allowedFrom.join(', ')}` : 'from any address',
    status === 'active' && (expiresAt === null ? 'never expires' : `expires ${DATE.format(expiresAt)}`),
    lastUsedAt === null ? 'never used' : `last used ${dayAndTime(lastUsedAt)}`,
  ]
    .filter(Boolean)
    .join(' · ')
}

function RevokeDialog({ apiKey: { id, name }, onClose }: { apiKey: KeyView; onClose: () => void }): ReactNode {
  const { mutate, isPending, error } = useAccessChange('inline')
  return (
    <FormDialog
      title={`Revoke “${name}”?`}
      description="This cannot be undone."
      submit="Revoke"
      busy={isPending}
      error={error}
      paths={[]}
      onSubmit={() => mutate({ method: 'DELETE', path: `keys/${id}` }, { onSuccess: onClose })}
      onClose={onClose}
    >
      <p className="col-span-full text-soft">
        Whatever uses the key is refused from now on. Orders that it placed stay open.
      </p>
    </FormDialog>
  )
}

function KeyRow({ apiKey }: { apiKey: KeyView }): ReactNode {
  const { name, scopes, status } = apiKey
  const [revoking, setRevoking] = useState(false)
  const active = status === 'active'
  return (
    <li aria-label={name} className="flex items-center gap-4 px-4 py-3">
      <div className="min-w-0 flex-1">
        <p className="flex flex-wrap items-center gap-1">
          <span className={clsx('mr-1 truncate font-medium', !active && 'text-faint')}>{name}</span>
          {scopes.map((scope) => (
            <Badge key={scope} tone={active ? 'accent' : 'plain'}>
              {scope}
            </Badge>
          ))}
        </p>
        <p className="mt-0.5 text-xs text-faint wrap-anywhere">{describeKey(apiKey)}</p>
      </div>
      {active ? (
        <Button size="small" onClick={() => setRevoking(true)}>
          Revoke
        </Button>
      ) : (
        <Badge>{capitalised(status)}</Badge>
      )}
      {revoking && <RevokeDialog apiKey={apiKey} onClose={() => setRevoking(false)} />}
    </li>
  )
}

export function KeysSection(): ReactNode {
  const { data: keys, error } = useAccessList<KeyView>('keys')
  const [adding, setAdding] = useState(false)
  const add = (
    <Button onClick={() => setAdding(true)}>
      <Plus />
      New key
    </Button>
  )
  return (
    <Section
      title="API keys"
      about="A key lets a script do what its scopes say, on every desk, without the password."
      action={add}
    >
      <div className="overflow-hidden rounded-lg border bg-panel">
        {!keys && <Pending error={error} />}
        {keys?.length === 0 && (
          <Empty title="No API keys">Make one for each script, so that you can revoke it alone.</Empty>
        )}
        <Scroller className="max-h-120">
          <ul className="divide-y">
            {keys
              ?.toSorted((a, b) => Number(b.status === 'active') - Number(a.status === 'active'))
              .map((key) => (
                <KeyRow key={key.id} apiKey={key} />
              ))}
          </ul>
        </Scroller>
      </div>
      {adding && <NewKeyDialog onClose={() => setAdding(false)} />}
    </Section>
  )
}
