import { type Principal, walletOwner } from '@/lib/core/access'
import { belongTo } from '@/lib/core/account'
import { deskNotFound } from '@/lib/core/errors'
import { callEngine } from '@/lib/services/engine'
import type { DeskView, TowerView } from '@/lib/views/tower'

/** The one owner whose rows a caller sees on a desk. Undefined when they see all of it. */
export type Only = string | undefined

/** No row has this owner. */
const NOBODY = ''

export function ownsDesk({ wallet }: Principal, { accounts }: DeskView): boolean {
  return belongTo(accounts, wallet)
}

export function seesDesk(who: Principal, desk: DeskView): boolean {
  return who.role !== 'trader' || desk.execution === 'paper' || ownsDesk(who, desk)
}

/** To a trader, someone else's real desk is like one that does not exist. */
export async function findDesk(who: Principal, id: string): Promise<DeskView> {
  const desk = (await callEngine('listDesks', null)).find((listed) => listed.id === id)
  if (desk && seesDesk(who, desk)) return desk
  throw deskNotFound(id)
}

export async function sightOf(who: Principal, desk: string): Promise<Only> {
  if (who.role !== 'trader' || ownsDesk(who, await findDesk(who, desk))) return undefined
  return who.wallet ? walletOwner(who.wallet) : NOBODY
}

export function isSeen(only: Only, { strategy }: { strategy: string }): boolean {
  return only === undefined || strategy === only
}

/** A filter for someone else's rows finds none. */
export function narrowQuery<Query extends { strategy?: string }>(only: Only, query: Query): Query {
  if (only === undefined) return query
  return { ...query, strategy: (query.strategy ?? only) === only ? only : NOBODY }
}

/** Names each part, so that a new one reaches traders only once someone has thought about it. */
export function narrowTower(only: Only, tower: TowerView): TowerView {
  if (only === undefined) return tower
  return {
    desk: tower.desk,
    databaseUp: tower.databaseUp,
    feeds: tower.feeds,
    markets: tower.markets,
    positions: tower.positions.filter((position) => isSeen(only, position)),
    leveraged: tower.leveraged.filter((position) => isSeen(only, position)),
    orders: tower.orders.filter((order) => isSeen(only, order)),
    strategies: [],
    proposals: [],
    venues: [],
  }
}
