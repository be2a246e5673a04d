'use client'

import { useQuery } from '@tanstack/react-query'
import { clsx } from 'clsx'
import { ChevronDown, Plus } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { ShownIf } from '@/components/access/gates'
import { useMay } from '@/components/access/use-may'
import { desksQuery } from '@/components/api/queries'
import { DeskBadges, describeData } from '@/components/desk/desk-badges'
import { useDeskId } from '@/components/desk/desk-context'
import { useChangeDesk, useOpenDesk } from '@/components/desk/use-desk-actions'
import { dollars } from '@/components/format/numbers'
import { Badge } from '@/components/ui/badge'
import { Button } from '@/components/ui/button'
import { Caution } from '@/components/ui/caution'
import { Pending } from '@/components/ui/empty'
import { ChoiceMenu, type MenuOption } from '@/components/ui/menu'
import { Pnl } from '@/components/ui/pnl'
import { Switch } from '@/components/ui/switch'
import { shortAddress } from '@/lib/core/access'
import type { DeskState } from '@/lib/core/config'
import { venueName } from '@/lib/core/venues'
import { capitalised } from '@/lib/core/words'
import type { DeskView } from '@/lib/views/tower'
import { NewDeskDialog } from './new-desk-dialog'
import { RenameDialog } from './rename-dialog'
import { Section } from './section'

const REFRESH_MS = 3000

const STATES: MenuOption<DeskState>[] = [
  { value: 'active', label: 'Active', hint: 'Entries and exits run.' },
  { value: 'reducing', label: 'Reducing', hint: 'Exits run; entries do not.' },
  { value: 'halted', label: 'Halted', hint: 'Cancels every order and sends no more.' },
]

function DeskRow({ desk }: { desk: DeskView }): ReactNode {
  const { id, name, state, archived } = desk
  const shown = useDeskId() === id
  const openDesk = useOpenDesk()
  const { mutate } = useChangeDesk()
  const { operate } = useMay()
  const [renaming, setRenaming] = useState(false)
  const setState = (next: DeskState): void =>
    mutate({ id, patch: { state: next }, undo: { state }, message: `“${name}” is ${next}` })
  const toggleArchived = (): void =>
    mutate({
      id,
      patch: { archived: !archived },
      undo: { archived },
      message: `“${name}” ${archived ? 'unarchived' : 'archived'}`,
    })
  const setRecording = (recording: boolean): void =>
    mutate({
      id,
      patch: { recording },
      undo: { recording: !recording },
      message: `“${name}” ${recording ? 'records its tape' : 'has stopped recording'}`,
    })
  return (
    <li
      aria-label={name}
      className={clsx(
        'flex flex-wrap items-center gap-x-5 gap-y-2 px-4 py-3',
        shown && 'shadow-[inset_2px_0_var(--color-accent)]',
      )}
    >
      <div className="min-w-0 flex-1 basis-48">
        <p className="flex items-center gap-2">
          <span className={clsx('truncate font-medium', archived && 'text-faint')}>{name}</span>
          <DeskBadges {...desk} />
        </p>
        <p className="mt-0.5 truncate text-xs text-faint">
          {describeData(desk)} ·{' '}
          {desk.accounts.map(({ venue, funder }) => `${venueName(venue)} ${shortAddress(funder)}`).join(', ') ||
            `${desk.latencyMs} ms latency`}
        </p>
      </div>
      {desk.data !== 'tape' && !archived && (
        <span
          title="Keeps a tape of what the desk sees, for the lab"
          className="flex items-center gap-2 text-xs text-soft"
        >
          <Switch label="Record" checked={desk.recording} disabled={!operate} onChange={setRecording} />
          <span aria-hidden>Record</span>
        </span>
      )}
      <p className="min-w-20 text-right">
        {dollars(desk.equity)}
        <Pnl value={desk.pnl} className="block text-xs" />
      </p>
      <div className="flex items-center justify-between gap-1 max-md:w-full md:w-80">
        {archived || !operate ? (
          <Badge tone={archived || state === 'active' ? 'plain' : 'warn'}>
            {archived ? 'Archived' : capitalised(state)}
          </Badge>
        ) : (
          <ChoiceMenu value={state} options={STATES} onChange={setState}>
            <Button
              size="small"
              tone={state === 'active' ? 'plain' : 'warn'}
              aria-label={`State: ${capitalised(state)}`}
            >
              {capitalised(state)}
              <ChevronDown />
            </Button>
          </ChoiceMenu>
        )}
        <ShownIf may="operate">
          <Button tone="quiet" size="small" className="ml-auto" onClick={() => setRenaming(true)}>
            Rename
          </Button>
          <Button tone="quiet" size="small" onClick={toggleArchived}>
            {archived ? 'Unarchive' : 'Archive'}
          </Button>
        </ShownIf>
        <Button size="small" onClick={() => openDesk(id, '/')}>
          Open
        </Button>
      </div>
      {desk.unattended && (
        <div className="w-full">
          <Caution>No process runs it. {desk.unattended}</Caution>
        </div>
      )}
      {desk.recordingProblem && (
        <div className="w-full">
          <Caution>{desk.recordingProblem}</Caution>
        </div>
      )}
      {renaming && <RenameDialog desk={desk} onClose={() => setRenaming(false)} />}
    </li>
  )
}

export function DesksSection(): ReactNode {
  const { data: desks, error } = useQuery({ ...desksQuery, refetchInterval: REFRESH_MS })
  const { operate } = useMay()
  const [adding, setAdding] = useState(false)
  const add = (
    <Button onClick={() => setAdding(true)}>
      <Plus />
      New desk
    </Button>
  )
  return (
    <Section
      title="Desks"
      about="Each desk has its own markets, strategies, limits and cash. They all run at once."
      action={operate && add}
    >
      <div className="overflow-hidden rounded-lg border bg-panel">
        {!desks && <Pending error={error} />}
        <ul className="divide-y">
          {desks
            ?.toSorted((a, b) => a.createdAt - b.createdAt)
            .map((desk) => (
              <DeskRow key={desk.id} desk={desk} />
            ))}
        </ul>
      </div>
      {adding && <NewDeskDialog onClose={() => setAdding(false)} />}
    </Section>
  )
}
