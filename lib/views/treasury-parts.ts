// The page runs this too, on the desk's stream, so that its total moves with the equity above it.
import { sum, toCash, toDecimal } from '@/lib/core/money'
import { venueName } from '@/lib/core/venues'
import { inDollars } from '@/lib/core/words'
import type { LeveragedView } from './leverage'
import type { PositionView } from './live'
import type { DeskView, TowerView } from './tower'
import type { TreasuryPart, TreasuryTotal, TreasuryView } from './treasury'

type Reading = Pick<TreasuryPart, 'value' | 'stale' | 'note'>
type DeskPart = Omit<TreasuryPart, 'money' | 'wallet' | 'fees'>

const fresh = (value: string, note: string | null = null): Reading => ({ value, stale: false, note })
const stale = (value: string, note: string): Reading => ({ value, stale: true, note })

export function moneyOf({ execution, accounts }: DeskView): TreasuryPart['money'] {
  return execution === 'real' && !accounts.some(({ practice }) => practice) ? 'real' : 'simulated'
}

/** The ledger's figure, which on a real desk is only as good as the venue's last statement. */
function readCash(cash: string, venue: string, { desk, venues }: TowerView): Reading {
  if (desk.execution === 'paper') return fresh(cash)
  if (desk.archived) return stale(cash, 'The desk is archived, and no longer compares its cash with the venue.')
  const stated = venues.find((one) => one.venue === venue)?.cash ?? null
  if (stated === null) return stale(cash, `${venueName(venue)} has not confirmed it since the tower started.`)
  if (Number(stated) >= Number(cash) - 0.01) return fresh(cash)
  return stale(cash, `${venueName(venue)} last stated only ${inDollars(toCash(stated))}.`)
}

function cashParts(tower: TowerView): DeskPart[] {
  const { byVenue, cash } = tower.desk
  // A paper desk that has listed no market yet has all its cash at no venue.
  if (byVenue.length === 0) return [{ id: 'cash', kind: 'cash', label: 'Cash', place: null, ...fresh(cash) }]
  return byVenue.map(({ venue, cash }) => ({
    id: `cash ${venue}`,
    kind: 'cash',
    label: 'Cash',
    place: venueName(venue),
    ...readCash(cash, venue, tower),
  }))
}

function readPosition({ value, market: id, blocked }: PositionView, { markets }: TowerView): Reading {
  const market = markets.find((one) => one.id === id)
  if (!market || market.status === 'closed') return fresh(value, blocked?.text)
  if (blocked?.code === 'RISK_STALE_BOOK') return { value: null, stale: false, note: 'Its book cannot be read.' }
  if (market.bookStale) return stale(value, 'Its book is stale, so this is at the last bid.')
  return fresh(value, Number(value) === 0 ? 'No bid: nothing could be sold now.' : undefined)
}

function readLeveraged({ equity, stale: isStale, note }: LeveragedView): Reading {
  return isStale ? stale(equity, note ?? 'Its price may be old.') : fresh(equity)
}

/** While all can be read, they add up to the desk's equity. */
export function deskParts(tower: TowerView): TreasuryPart[] {
  const positions = tower.positions.map(
    (held): DeskPart => ({
      id: `position ${held.id}`,
      kind: 'position',
      label: `${held.shares} ${held.outcome} in ${held.question}`,
      place: venueName(held.venue),
      ...readPosition(held, tower),
    }),
  )
  const leveraged = tower.leveraged.map(
    (held): DeskPart => ({
      id: `leverage ${held.id}`,
      kind: 'leverage',
      label: `${held.startLeverage}× ${held.outcome} in ${held.question}`,
      place: venueName(held.provider),
      ...readLeveraged(held),
    }),
  )
  const money = moneyOf(tower.desk)
  return [...cashParts(tower), ...positions, ...leveraged].map((part) => ({ ...part, money, wallet: null, fees: null }))
}

/** Null when there are no parts. The caller keeps real and simulated ones apart. */
export function totalOf(parts: readonly TreasuryPart[]): TreasuryTotal | null {
  if (parts.length === 0) return null
  const values = parts.flatMap(({ value }) => value ?? [])
  return {
    value: values.length === 0 ? null : toDecimal(sum(values, toCash)),
    partial: values.length < parts.length,
    stale: parts.some((part) => part.stale),
  }
}

export function viewTreasury(parts: TreasuryPart[]): TreasuryView {
  const totalIn = (money: TreasuryPart['money']) => totalOf(parts.filter((part) => part.money === money))
  return { real: totalIn('real'), simulated: totalIn('simulated'), parts }
}
