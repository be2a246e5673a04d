import { Info, Trash2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { ShownIf } from '@/components/access/gates'
import { Badge } from '@/components/ui/badge'
import { Button } from '@/components/ui/button'
import { Select } from '@/components/ui/select'
import { HOUR_MS } from '@/lib/core/time'
import { counted, inBytes } from '@/lib/core/words'
import type { TapeChoice, TapeView, UnreadTapeView } from '@/lib/views/tapes'
import { describeSpan } from './use-tapes'

const HOURS = [1, 3, 6, 12, 24, 72, 168]

interface SpanProps {
  tape: TapeView
  choice: TapeChoice
  onChoose: (choice: TapeChoice) => void
}

/** A choice holds a moment, and the recording grows, so the hours that it stands for are worked out afresh. */
function SpanChoice({ tape, choice, onChoose }: SpanProps): ReactNode {
  const { id, from, to } = tape
  const chosen = choice.from === undefined ? 0 : Math.max(1, Math.round((to - choice.from) / HOUR_MS))
  const hours = [...new Set([...HOURS.filter((count) => count * HOUR_MS < to - from), chosen])].filter(Boolean)
  const fixed = choice.to === undefined ? null : describeSpan({ from: choice.from ?? from, to: choice.to })
  const choices = [
    ...(fixed ? [{ value: 'fixed', label: fixed }] : []),
    ...hours.sort((a, b) => a - b).map((count) => ({ value: String(count), label: `Last ${counted(count, 'hour')}` })),
    { value: '0', label: 'All of it' },
  ]
  return (
    <Select
      compact
      aria-label={`Span of ${tape.title}`}
      className="ml-6.5 w-fit"
      value={fixed ? 'fixed' : String(chosen)}
      choices={choices}
      onChange={(value) => onChoose(value === '0' ? { id } : { id, from: to - Number(value) * HOUR_MS })}
    />
  )
}

function DeleteButton({ title, onClick }: { title: string; onClick: () => void }): ReactNode {
  return (
    <ShownIf may="operate">
      <Button tone="quiet" size="icon" title="Delete" aria-label={`Delete ${title}`} onClick={onClick}>
        <Trash2 />
      </Button>
    </ShownIf>
  )
}

interface TapeRowProps {
  tape: TapeView
  choice: TapeChoice | undefined
  onChoose: (choice: TapeChoice | null) => void
  onInspect: () => void
  onDelete: () => void
}

export function TapeRow({ tape, choice, onChoose, onInspect, onDelete }: TapeRowProps): ReactNode {
  const { id, title } = tape
  return (
    <li aria-label={title} className="flex flex-col gap-1.5 py-2 pr-1.5 pl-3">
      <div className="flex items-center">
        <label className="flex min-w-0 flex-1 cursor-pointer items-center gap-2.5">
          <input
            type="checkbox"
            aria-label={title}
            className="size-4 shrink-0 accent-accent"
            checked={choice !== undefined}
            onChange={({ target }) => onChoose(target.checked ? { id } : null)}
          />
          <span className="min-w-0">
            <span title={`${title} (${id})`} className="line-clamp-2 font-medium wrap-anywhere">
              {title}
            </span>
            <span className="flex flex-wrap items-center gap-x-2 gap-y-1 text-xs text-faint">
              {describeSpan(tape)} · {inBytes(tape.bytes)}
              {tape.origin === 'simulated' && <Badge tone="warn">Simulated</Badge>}
              {!tape.depth && (
                <Badge tone="warn" title="The sizes in its books are assumed">
                  No depth
                </Badge>
              )}
            </span>
          </span>
        </label>
        <Button tone="quiet" size="icon" title="Inspect" aria-label={`Inspect ${title}`} onClick={onInspect}>
          <Info />
        </Button>
        <DeleteButton title={title} onClick={onDelete} />
      </div>
      {choice && tape.recording && <SpanChoice tape={tape} choice={choice} onChoose={onChoose} />}
    </li>
  )
}

export function UnreadRow({ file, onDelete }: { file: UnreadTapeView; onDelete: () => void }): ReactNode {
  return (
    <li aria-label={file.id} className="flex items-center py-2 pr-1.5 pl-9.5">
      <p className="min-w-0 flex-1 wrap-anywhere">
        <span className="block font-medium text-soft">{file.id}</span>
        <span className={`text-xs ${file.problem ? 'text-warn' : 'text-faint'}`}>{file.problem ?? 'Being read…'}</span>
      </p>
      <DeleteButton title={file.id} onClick={onDelete} />
    </li>
  )
}
