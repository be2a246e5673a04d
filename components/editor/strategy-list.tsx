import { FileCode, Plus, RefreshCw, SquarePen } from 'lucide-react'
import type { ReactNode } from 'react'
import { toast } from 'sonner'
import { DeskLink } from '@/components/desk/desk-link'
import { Badge } from '@/components/ui/badge'
import { Button } from '@/components/ui/button'
import { Panel } from '@/components/ui/panel'
import { counted } from '@/lib/core/words'
import type { OwnStrategiesView, OwnStrategyView } from '@/lib/views/own-strategies'
import { useOwnChange, writeOwn } from './use-own-strategies'

interface StrategyListProps {
  list: OwnStrategiesView
  open: OwnStrategyView | undefined
  onOpen: (key: string) => void
  onNew: () => void
}

/** A file that does not load may have the id of another strategy. */
export function keyOf({ id, path, problem }: OwnStrategyView): string {
  return (problem && path) ?? id
}

export function StrategyList({ list, open, onOpen, onNew }: StrategyListProps): ReactNode {
  const reload = useOwnChange(async () => {
    const { data } = await writeOwn<OwnStrategiesView>('POST', 'strategy-files/reload')
    toast(`Found ${counted(data.filter(({ kind }) => kind === 'file').length, 'file')}`)
  })
  const add = (
    <Button size="small" onClick={onNew}>
      <Plus />
      New
    </Button>
  )
  return (
    <Panel title="Your strategies" actions={add}>
      <ul className="max-h-72 overflow-y-auto border-b p-1.5 empty:hidden">
        {list.data.map((strategy) => {
          const { id, name, kind, path, problem, quarantines } = strategy
          const Icon = kind === 'file' ? FileCode : SquarePen
          return (
            <li key={keyOf(strategy)}>
              <button
                type="button"
                aria-current={strategy === open || undefined}
                onClick={() => onOpen(keyOf(strategy))}
                className="flex w-full items-center gap-2.5 rounded-md px-2 py-1.5 text-left hover:bg-raised aria-[current]:bg-line"
              >
                <Icon className="size-4 shrink-0 text-faint" />
                <span className="min-w-0 flex-1">
                  <span className="block truncate font-medium">{name}</span>
                  <span className="block truncate text-xs text-soft">{path?.split(/[\\/]/).at(-1) ?? id}</span>
                </span>
                {(problem || quarantines.length > 0) && <Badge tone="warn">{problem ? 'Broken' : 'Quarantined'}</Badge>}
              </button>
            </li>
          )
        })}
      </ul>
      <p className="border-b px-3.5 py-2 text-xs text-faint last:border-0">
        You can also{' '}
        <DeskLink path="/advisor" query={{ draft: 'new' }} className="link">
          describe one in plain English
        </DeskLink>
        , for a language model to draft.
      </p>
      {list.folder && (
        <div className="px-3.5 py-2.5">
          <p className="mb-2 text-xs text-faint wrap-anywhere">Files are read from {list.folder}</p>
          <Button size="small" disabled={reload.isPending} onClick={() => reload.mutate(undefined)}>
            <RefreshCw />
            Reload files
          </Button>
        </div>
      )}
    </Panel>
  )
}
