import { type Cash, sum } from '@/lib/core/money'
import { DAY_MS } from '@/lib/core/time'
import { valueAtMark } from '@/lib/ledger/round-trip'
import type { Floor } from './floor'
import { atVenue } from './trading/free-cash'

const YEAR_MS = 365 * DAY_MS

/** Percent a year, by venue. */
export type InterestRates = Readonly<Record<string, number>>

/** Interest on each venue's cash and positions, earned by the moment and paid after midnight UTC. */
export class Interest {
  private since: number | null = null
  private readonly accounts: { readonly venue: string; readonly percent: number; balance: number; owed: number }[]

  constructor(
    private readonly floor: Floor,
    percents: InterestRates,
  ) {
    this.accounts = Object.entries(percents).map(([venue, percent]) => ({ venue, percent, balance: 0, owed: 0 }))
  }

  /** Those that the desk has seen no market of, and so kept no cash at. */
  get unusedVenues(): string[] {
    return this.accounts
      .map(({ venue }) => venue)
      .filter((venue) => !Object.hasOwn(this.floor.ledger.purses.moved, venue))
  }

  /** `isLast` pays what is owed at once. */
  accrue(isLast = false): void {
    const { floor } = this
    const { ledger, now } = floor
    const since = this.since ?? now
    this.since = now
    for (const account of this.accounts) {
      const { venue, percent, balance } = account
      account.owed += (balance * percent * (now - since)) / (100 * YEAR_MS)
      const paid = Math.floor(account.owed) as Cash
      if (paid > 0 && (isLast || Math.floor(now / DAY_MS) > Math.floor(since / DAY_MS))) {
        ledger.adjust(venue, 'interest', paid, now)
        account.owed -= paid
      }
      account.balance =
        (ledger.purses.split[venue] ?? 0) + sum(ledger.positions.filter(atVenue(floor, venue)), valueAtMark)
    }
  }
}
