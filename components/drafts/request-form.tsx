import { type ReactNode, useId } from 'react'
import { useDraft } from '@/components/editor/use-draft'
import { decimal } from '@/components/format/numbers'
import { Button } from '@/components/ui/button'
import { Caution } from '@/components/ui/caution'
import { DRAFT_LIMITS } from '@/lib/core/drafts'
import type { DraftView } from '@/lib/views/drafts'
import { useDraftWrite } from './use-drafts'

interface RequestFormProps {
  /** Names the place where the browser keeps what is typed, until it has been sent. */
  keptAs: string
  label: string
  example: string
  submit: string
  note: string
  disabled: boolean
  send: (words: string) => Promise<DraftView>
  onSent: (draft: DraftView) => void
}

export function RequestForm({
  keptAs,
  label,
  example,
  submit,
  note,
  disabled,
  send,
  onSent,
}: RequestFormProps): ReactNode {
  const id = useId()
  const { draft: typed, keep } = useDraft(`request.${keptAs}`, '')
  const words = typed?.text ?? ''
  const excess = words.trim().length - DRAFT_LIMITS.requestChars
  const { mutate, isPending, error } = useDraftWrite(async () => {
    const draft = await send(words)
    keep({ text: '', version: 0 })
    return draft
  }, 'inline')
  const isBlocked = disabled || isPending || words.trim() === '' || excess > 0

  function ask(): void {
    if (!isBlocked) mutate(undefined, { onSuccess: (draft) => draft && onSent(draft) })
  }

  return (
    <div className="grid gap-2">
      <label htmlFor={id} className="font-medium">
        {label}
      </label>
      <textarea
        id={id}
        rows={3}
        value={words}
        placeholder={example}
        readOnly={isPending}
        onChange={(event) => keep({ text: event.target.value, version: 0 })}
        onKeyDown={({ key, ctrlKey, metaKey }) => key === 'Enter' && (ctrlKey || metaKey) && ask()}
        className="field-sizing-content max-h-72 min-h-20 w-full min-w-0 rounded-md border border-edge bg-page px-2.5 py-2 -outline-offset-1 outline-accent wrap-anywhere placeholder:text-faint hover:border-faint focus:outline-2 light:bg-panel pointer-coarse:text-[1rem]"
      />
      {excess > 0 && (
        <Caution>
          That is {decimal(excess)} over the limit of {decimal(DRAFT_LIMITS.requestChars)} characters.
        </Caution>
      )}
      {error && <Caution>{error.message}</Caution>}
      <div className="flex items-start justify-between gap-3">
        <p className="text-xs text-faint">{note}</p>
        <Button tone="primary" disabled={isBlocked} onClick={ask}>
          {submit}
        </Button>
      </div>
    </div>
  )
}
