import { type UseQueryResult, useQuery } from '@tanstack/react-query'
import { towerQuery } from '@/components/api/queries'
import type { DeskView, TowerView } from '@/lib/views/tower'
import { useChosenDesk } from './desk-context'

export function useTowerQuery<Part>(select: (tower: TowerView) => Part): UseQueryResult<Part> {
  return useQuery({ ...towerQuery(useChosenDesk()), select })
}

/** A part of the loaded desk. The component is drawn again only when that part changes. */
export function useTower<Part>(select: (tower: TowerView) => Part): Part {
  const { data } = useTowerQuery((tower) => ({ part: select(tower) }))
  if (!data) throw new Error('The desk was read before it had loaded')
  return data.part
}

/** The desk's clock, to the second. A tape runs it at its own speed. */
export function useDeskClock(): number {
  return useTower(({ desk }) => Math.floor(desk.now / 1000) * 1000)
}

/** False once its clock has stopped. */
export function isRunning({ archived, tape, unattended }: DeskView): boolean {
  return !archived && !unattended && !tape?.finished && !tape?.error
}
