import { type Address, type Principal, walletOwner } from '@/lib/core/access'
import { TowerError } from '@/lib/core/errors'
import { type Borrower, BPS, type ProviderId, type RiskMode, toTimes } from '@/lib/core/leverage'
import type { Cash } from '@/lib/core/money'
import { MANUAL } from '@/lib/core/order'
import { DEFAULT_VENUE, venueName } from '@/lib/core/venues'
import type { CommandResult } from '@/lib/engine/commands'
import type { Host } from '@/lib/engine/host/host'
import type { HostedDesk } from '@/lib/engine/host/hosted-desk'
import type { HeldQuote } from '@/lib/engine/host/leverage/lending'
import { requireOutcome } from '@/lib/engine/trading/operator'
import { requireMarket } from '@/lib/engine/trading/place'
import { decimalOrNull } from '@/lib/engine/views/market-view'
import { type LeverageProvider, type LoanWish, refuseLoan } from '@/lib/venues/leverage'
import type { LoanQuoteView, OfferView, PromotionView } from '@/lib/views/leverage'
import { changesBetween, viewLoanTerms } from '@/lib/views/leverage-views'
import { requireControl, requireOwnSigner } from './accounts'
import { requirePassed, requireRunning } from './orders'

export interface OfferRequest {
  readonly market: string
  readonly outcome: string
  readonly collateral: Cash
  readonly provider?: ProviderId
}

export interface QuoteRequest extends OfferRequest {
  readonly leverage: number
  readonly wallet?: Address
}

function wishOf({ desk }: HostedDesk, request: OfferRequest): Omit<LoanWish, 'leverage'> {
  const { market } = requireMarket(desk, request.market)
  return { market, outcome: requireOutcome(market, request.outcome), collateral: request.collateral }
}

function requireWithinDesksCap({ desk }: HostedDesk, leverage: number): void {
  const cap = desk.leverage.maxLeverage
  if (cap <= BPS) throw refuseLoan('LEV_ABOVE_CAP', 'The desk’s highest leverage is 1×. Raise it in Settings.')
  if (leverage > cap)
    throw refuseLoan('LEV_ABOVE_CAP', `The desk’s cap is ${toTimes(cap)}×, and this asks for ${toTimes(leverage)}×.`)
}

const viewProvider = ({ id, name, note, actsBy }: LeverageProvider): OfferView['providers'][number] => ({
  id,
  name,
  note,
  actsBy,
})

/** That there is no leverage is an answer too, so a refusal here is no error. */
async function getOffer(host: Host, { desk, request }: { desk: string; request: OfferRequest }): Promise<OfferView> {
  const hosted = host.find(desk)
  // A ticket's request may be a moment behind its market's result or removal.
  const wish = hosted.desk.data.find(request.market) ? wishOf(hosted, request) : null
  const providers = (await host.lending.providersOf(hosted)).map(viewProvider)
  const provider = providers.find(({ id }) => id === (request.provider ?? id)) ?? null
  try {
    requireRunning(hosted)
    if (!wish) {
      const hasResolved = hosted.desk.rollover.hasLeft(request.market)
      throw refuseLoan('LEV_NOT_OFFERED', hasResolved ? 'It has resolved.' : 'The desk does not follow this market.')
    }
    requireWithinDesksCap(hosted, BPS)
    const lender = await host.lending.providerFor(hosted, wish.market, request.provider)
    const { stops, estimated } = await lender.offer(wish)
    const allowed = stops.filter(({ leverage }) => leverage <= hosted.desk.leverage.maxLeverage)
    if (allowed.length === 0) throw refuseLoan('LEV_NOT_OFFERED', 'The provider’s lowest leverage is above the cap.')
    const shown = allowed.map((stop) => ({
      leverage: toTimes(stop.leverage),
      terms: 'terms' in stop ? viewLoanTerms(stop.terms) : null,
      refusal: 'refusal' in stop ? stop.refusal : null,
    }))
    return { providers, provider, unavailable: null, estimated, stops: shown }
  } catch (error) {
    if (!(error instanceof TowerError)) throw error
    return { providers, provider, unavailable: { code: error.code, text: error.message }, estimated: false, stops: [] }
  }
}

/** Whose position it will be in the ledger, and on chain. */
function partiesOf(
  hosted: HostedDesk,
  { actsBy }: LeverageProvider,
  who: Principal,
  given: Address | undefined,
): { owner: string; borrower: Borrower | null } {
  // Providers lend on the default venue's markets only.
  const account = hosted.desk.real?.at(DEFAULT_VENUE)?.account
  if (hosted.desk.real && !account)
    throw new TowerError('refused', 'RISK_NO_ACCOUNT', `Leverage needs an account at ${venueName(DEFAULT_VENUE)}.`)
  const wallet = given ?? who.wallet
  if (account) requireControl(hosted, who)
  if (wallet) requireOwnSigner(who, wallet)
  if (actsBy === 'server') return { owner: wallet ? walletOwner(wallet) : MANUAL, borrower: null }
  if (!wallet) throw new TowerError('invalid', 'INVALID_REQUEST', 'wallet is required: the address that will sign.')
  if (!account) return { owner: walletOwner(wallet), borrower: { wallet, signer: wallet, signatureType: 0 } }
  const { funder, signer, signatureType, signing } = account
  if (wallet !== signer)
    throw new TowerError('conflict', 'WRONG_WALLET', `This desk trades the account of ${signer}. Connect that wallet.`)
  return {
    owner: signing === 'server' ? MANUAL : walletOwner(signer),
    borrower: { wallet: funder as Address, signer, signatureType: signatureType ?? 0 },
  }
}

function keep(host: Host, who: Principal, held: HeldQuote): LoanQuoteView {
  const { provider, market, outcome, quote } = held
  const { expiresAt } = quote
  return {
    id: host.lending.quotes.add(who.name, held),
    provider,
    market,
    outcome: requireMarket(host.find(held.desk).desk, market).market.outcomes[outcome].name,
    ...viewLoanTerms(quote.terms),
    riskMode: quote.riskMode,
    committedMargin: decimalOrNull(quote.committedMargin),
    draft: expiresAt === null,
    expiresAt,
    expiresInMs: expiresAt && Math.max(0, expiresAt - Date.now()),
  }
}

async function quoteLoan(
  host: Host,
  { desk, who, request }: { desk: string; who: Principal; request: QuoteRequest },
): Promise<LoanQuoteView> {
  const hosted = host.find(desk)
  requireRunning(hosted)
  const wish = { ...wishOf(hosted, request), leverage: request.leverage }
  const provider = await host.lending.providerFor(hosted, wish.market, request.provider)
  const { owner, borrower } = partiesOf(hosted, provider, who, request.wallet)
  requireWithinDesksCap(hosted, wish.leverage)
  const quote = await provider.quote(wish, borrower)
  const about = { desk, provider: provider.id, owner, market: wish.market.id, outcome: wish.outcome }
  return keep(host, who, { ...about, quote, opened: null })
}

export function requireQuote(host: Host, who: Principal, id: string): HeldQuote {
  const held = host.lending.quotes.find(who.name, id)
  if (held) return held
  const message = 'The quote has expired, or is not yours. This request moved no money. Ask for a new one.'
  throw new TowerError('not-found', 'QUOTE_NOT_FOUND', message)
}

/** Has the guards vote on a quote, and throws their refusal. */
export function putToGuards(hosted: HostedDesk, kind: 'vote' | 'open', held: HeldQuote, who: Principal): CommandResult {
  const { provider, owner, market, outcome, quote } = held
  requireRunning(hosted)
  const request = { kind, provider, owner, market, outcome, actor: who.name, terms: quote.terms, ref: quote.ref }
  const result = hosted.command({ type: 'leverage', request })
  hosted.seal()
  return requirePassed(result)
}

/** The guards vote before the allowance is asked for, since that costs gas. */
async function promoteQuote(
  host: Host,
  { who, id, riskMode }: { who: Principal; id: string; riskMode: RiskMode },
): Promise<PromotionView> {
  const held = requireQuote(host, who, id)
  if (riskMode === 'committed' && held.quote.committedMargin === null)
    throw refuseLoan('LEV_REFUSED', 'It offers no committed risk mode for this position.')
  putToGuards(host.find(held.desk), 'vote', held, who)
  const approval = await held.quote.approval(riskMode)
  if (approval) return { step: host.lending.handOut(who.name, held.desk, approval), quote: null, changes: [] }
  const quote = await held.quote.promote(riskMode)
  // A draft states the margin of committed mode beside its terms, so choosing that mode is no change.
  const margin = (riskMode === 'committed' && held.quote.committedMargin) || held.quote.terms.margin
  const changes = changesBetween({ ...held.quote.terms, margin }, quote.terms)
  return { step: null, quote: keep(host, who, { ...held, quote, opened: null }), changes }
}

export const LOAN_QUOTE_CALLS = { getOffer, quoteLoan, promoteQuote }
