import { useQuery } from '@tanstack/react-query'
import { ChevronsUpDown } from 'lucide-react'
import type { ReactNode } from 'react'
import { desksQuery } from '@/components/api/queries'
import { Badge } from '@/components/ui/badge'
import { ChoiceMenu } from '@/components/ui/menu'
import { Pnl } from '@/components/ui/pnl'
import { capitalised } from '@/lib/core/words'
import { DeskBadges, describeData } from './desk-badges'
import { useChosenDesk } from './desk-context'
import { useOpenDesk } from './use-desk-actions'
import { useTowerQuery } from './use-tower'

export function DeskSwitcher(): ReactNode {
  const id = useChosenDesk()
  const openDesk = useOpenDesk()
  const { data: desks = [], refetch } = useQuery(desksQuery)
  const { data: current } = useTowerQuery(({ desk: { name, execution, simulated } }) => ({
    name,
    execution,
    simulated,
  }))
  const name = current?.name ?? 'Choose a desk'
  const options = desks
    .filter((desk) => !desk.archived || desk.id === id)
    .map((desk) => ({
      value: desk.id,
      label: desk.name,
      hint: describeData(desk),
      aside: (
        <span className="flex items-center gap-2 text-xs">
          {desk.execution === 'real' && <Badge tone="alarm">Real money</Badge>}
          {desk.state !== 'active' && <Badge tone="warn">{capitalised(desk.state)}</Badge>}
          <Pnl value={desk.pnl} />
        </span>
      ),
    }))
  return (
    <>
      <ChoiceMenu value={id ?? ''} options={options} onChange={openDesk} onOpen={refetch}>
        <button
          type="button"
          aria-label={`Desk: ${name}`}
          className="flex h-8 max-w-56 min-w-0 items-center gap-1.5 rounded-md px-2 font-medium hover:bg-raised aria-expanded:bg-raised"
        >
          <span className="truncate">{name}</span>
          <ChevronsUpDown className="size-3.5 shrink-0 text-faint" />
        </button>
      </ChoiceMenu>
      {current && <DeskBadges {...current} />}
    </>
  )
}
