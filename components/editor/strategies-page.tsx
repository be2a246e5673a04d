'use client'

import { Lock, SquarePen } from 'lucide-react'
import { parseAsInteger, parseAsString, useQueryState, useQueryStates } from 'nuqs'
import { type ReactNode, useState } from 'react'
import { useMay } from '@/components/access/use-may'
import { useCatalog } from '@/components/config/use-catalog'
import { DeskLink } from '@/components/desk/desk-link'
import { StrategyCard } from '@/components/strategy/strategy-card'
import { StrategyDetails } from '@/components/strategy/strategy-details'
import { Button, buttonClass } from '@/components/ui/button'
import { Pending } from '@/components/ui/empty'
import { PageMessage } from '@/components/ui/page-message'
import { DraftEditor } from './draft-editor'
import { NewStrategyDialog } from './new-strategy-dialog'
import { StrategyEditor } from './strategy-editor'
import { keyOf, StrategyList } from './strategy-list'
import { useOwnStrategies } from './use-own-strategies'

/** A version that the model wrote. It is not one of the tower's strategies until it is saved. */
const DRAFTED = { draft: parseAsString, version: parseAsInteger }

function Workbench(): ReactNode {
  const { data: list, error } = useOwnStrategies()
  const { strategies } = useCatalog()
  const [chosen, choose] = useQueryState('open')
  const [drafted, setDrafted] = useQueryStates(DRAFTED)
  const [creating, setCreating] = useState(false)
  const [tuning, setTuning] = useState(false)
  if (!list) return <Pending error={error} />
  const open = drafted.draft ? undefined : (list.data.find((strategy) => keyOf(strategy) === chosen) ?? list.data[0])
  const card = open?.problem ? undefined : strategies.find(({ id }) => id === open?.id)

  function show(key: string): void {
    setCreating(false)
    void setDrafted(null)
    void choose(key)
  }

  return (
    <div className="grid items-start gap-3 lg:grid-cols-[18rem_minmax(0,1fr)]">
      <div className="grid min-w-0 gap-3 sm:max-lg:grid-cols-2">
        <StrategyList list={list} open={open} onOpen={show} onNew={() => setCreating(true)} />
        {card && <StrategyCard strategy={card} open={tuning} onToggle={() => setTuning(!tuning)} />}
      </div>
      <div className="grid min-w-0 gap-3">
        {card && tuning && <StrategyDetails strategy={card} />}
        {(open || drafted.draft) && <h1 className="sr-only">Your strategies</h1>}
        {open && <StrategyEditor key={keyOf(open)} strategy={open} />}
        {drafted.draft && <DraftEditor id={drafted.draft} version={drafted.version} onSaved={show} />}
        {!open && !drafted.draft && (
          <PageMessage
            icon={SquarePen}
            title="Write your first strategy"
            text="A few lines of TypeScript, begun from an example that works. Watch it in shadow mode and backtest it before it trades."
          >
            <Button tone="primary" onClick={() => setCreating(true)}>
              Start from an example
            </Button>
          </PageMessage>
        )}
      </div>
      {creating && <NewStrategyDialog onCreated={show} onClose={() => setCreating(false)} />}
    </div>
  )
}

export function StrategiesPage(): ReactNode {
  if (useMay().operate) return <Workbench />
  return (
    <PageMessage icon={Lock} title="Only operators see the code" text="The Tower page shows what each strategy does.">
      <DeskLink path="/" className={buttonClass('primary')}>
        Open the tower
      </DeskLink>
    </PageMessage>
  )
}
