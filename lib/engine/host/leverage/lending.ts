import { messageOf } from '@/lib/core/errors'
import type { LeveragedPosition, ProviderId } from '@/lib/core/leverage'
import type { Market } from '@/lib/core/market'
import { DEFAULT_VENUE, venueName } from '@/lib/core/venues'
import type { HostedDesk } from '@/lib/engine/host/hosted-desk'
import type { VenueAccess } from '@/lib/engine/host/venue-access'
import type { LeverageRequest, Opening } from '@/lib/engine/leverage/requests'
import {
  type Follower,
  type LeverageProvider,
  type LoanQuote,
  refuseLoan,
  type WalletStep,
} from '@/lib/venues/leverage'
import type { LeverageActionView, WalletStepView } from '@/lib/views/leverage'
import { paperProvider } from './paper-provider'
import { Shelf } from './shelf'

export interface HeldQuote extends Pick<Opening, 'provider' | 'owner' | 'market' | 'outcome'> {
  readonly desk: string
  readonly quote: LoanQuote
  /** Set while it is being opened, and once it has been. A repeat gets this, and opens nothing. */
  opened: Promise<LeverageActionView> | null
}

interface HeldStep {
  readonly desk: string
  readonly step: WalletStep
}

/** Why a desk lacks the outside provider. */
function howToGet({ record }: HostedDesk): string {
  if (record.execution === 'real') return 'A real desk borrows from Dimes. Set DIMES_API_KEY to a production key.'
  return 'Dimes serves a paper desk only on live markets, and with a sandbox key in DIMES_API_KEY.'
}

/** Gives each desk its providers of leverage, and brings it the reports of the outside one. */
export class Lending {
  readonly quotes = new Shelf<HeldQuote>()
  readonly steps = new Shelf<HeldStep>()
  /** For each desk that is followed: makes its provider look now. */
  private readonly followed = new Map<string, () => void>()

  constructor(
    private readonly venues: VenueAccess,
    private readonly signal: AbortSignal,
  ) {}

  /** The default first. Real money and mock money never meet in one ledger. */
  async providersOf(hosted: HostedDesk): Promise<LeverageProvider[]> {
    const { execution, origin } = hosted.record
    const outside = origin.data === 'live' ? await this.venues.lender() : null
    const fitting = outside && outside.realMoney === (execution === 'real') ? [outside.provider] : []
    return execution === 'real' ? fitting : [paperProvider(hosted), ...fitting]
  }

  async providerOf(hosted: HostedDesk, id?: ProviderId): Promise<LeverageProvider> {
    const provider = (await this.providersOf(hosted)).find((offered) => offered.id === (id ?? offered.id))
    if (provider) return provider
    throw refuseLoan('LEV_NOT_OFFERED', id === 'paper' ? 'A real desk lends nothing on paper.' : howToGet(hosted))
  }

  /** The outside provider lends on the default venue's markets only. */
  async providerFor(hosted: HostedDesk, { venue }: Market, id?: ProviderId): Promise<LeverageProvider> {
    const isOutside = id === 'dimes' || hosted.record.execution === 'real'
    if (isOutside && venue !== DEFAULT_VENUE)
      throw refuseLoan('LEV_NOT_OFFERED', `No provider lends at ${venueName(venue)}.`)
    return this.providerOf(hosted, id)
  }

  handOut(holder: string, desk: string, step: WalletStep | null): WalletStepView | null {
    return step && { id: this.steps.add(holder, { desk, step }), label: step.label, request: step.request }
  }

  lookNow(desk: string): void {
    this.followed.get(desk)?.()
  }

  /** Starts to follow a desk once it has a position outside. */
  tend(hosted: HostedDesk): void {
    const { id } = hosted.record
    if (this.followed.has(id) || hosted.hindrance || !hosted.desk.leverage.positions.some(({ ref }) => ref)) return
    this.followed.set(id, () => {})
    hosted.lost.signal.addEventListener('abort', () => this.followed.delete(id))
    const signal = AbortSignal.any([this.signal, hosted.lost.signal])
    const isRunning = (): boolean => hosted.source !== null && !signal.aborted
    const tell = (request: LeverageRequest): void =>
      hosted.guard(() => isRunning() && hosted.command({ type: 'leverage', request }))
    const positions = (): LeveragedPosition[] =>
      isRunning() ? hosted.desk.leverage.positions.filter(({ ref }) => ref) : []
    const trouble = (problem: string | null): void => {
      hosted.desk.leverage.trouble = problem
    }
    const report: Follower['report'] = (position, report) => tell({ kind: 'report', position, report })
    this.providerOf(hosted, 'dimes')
      .then(
        (provider) => signal.aborted || this.followed.set(id, provider.follow({ positions, report, trouble }, signal)),
      )
      .catch((error) => trouble(`Its leveraged positions are not being followed. ${messageOf(error)}`))
  }
}
