import { z } from 'zod'
import { LEVERAGE_STATUSES, PROVIDERS, RISK_MODES } from '@/lib/core/leverage'
import { amount, reason, time } from './amount'
import { subject } from './records'
import { typedDataView } from './ticket'

const times = amount.meta({ description: 'A multiple, such as 2.5' })
const health = z.number().meta({ description: 'Percent: 100 at the entry or better, 0 at liquidation' })
const actsBy = z.enum(['server', 'wallet']).meta({ description: 'Who can open and close' })

const loanTermsView = z.object({
  collateral: amount,
  leverage: times,
  entryPrice: amount,
  worstPrice: amount.meta({ description: 'Past this the position is not opened' }),
  notional: amount.meta({ description: 'Collateral × leverage: what the shares cost' }),
  borrowed: amount,
  shares: amount,
  liquidationPrice: amount,
  health: health.nullable(),
  fees: z.object({ origination: amount, venue: amount }).meta({ description: 'Paid on opening' }),
  laterFees: z.object({ timePerDay: amount, liquidation: amount }),
  rates: z.object({ originationBps: z.number(), timeBps: z.number(), liquidationBps: z.number() }),
  margin: amount.meta({ description: 'Locked beside the collateral, in `committed` mode' }),
  total: amount.meta({ description: 'All that opening costs, and the most that can be lost' }),
  bestCase: amount.meta({ description: 'The gain if the outcome wins, before time fees and any step-down' }),
})

const providerView = z.object({ id: z.enum(PROVIDERS), name: z.string(), note: z.string(), actsBy })

export const offerView = z.object({
  providers: z.array(providerView).meta({ description: 'All that this desk has' }),
  provider: providerView.nullable(),
  unavailable: reason.nullable().meta({ description: 'Why there are no stops' }),
  estimated: z.boolean().meta({ description: 'From published rates. Only a quote has the provider’s own figures' }),
  stops: z.array(z.object({ leverage: times, terms: loanTermsView.nullable(), refusal: reason.nullable() })),
})

export const loanQuoteView = loanTermsView.extend({
  id: z.string(),
  provider: z.enum(PROVIDERS),
  market: z.string(),
  outcome: z.string(),
  riskMode: z.enum(RISK_MODES),
  committedMargin: amount.nullable().meta({ description: 'What `committed` mode would lock, where it is on offer' }),
  draft: z.boolean().meta({ description: 'A draft must be promoted before it can be opened' }),
  expiresAt: z.number().nullable().meta({ description: 'Wall-clock milliseconds' }),
  expiresInMs: z.number().nullable().meta({ description: 'For a countdown that does not depend on your clock' }),
})

export const walletStepView = z.object({
  id: z.string(),
  label: z.string(),
  request: z.discriminatedUnion('kind', [
    z.object({
      kind: z.literal('transaction'),
      chainId: z.number(),
      from: z.string(),
      to: z.string(),
      data: z.string(),
    }),
    z.object({ kind: z.literal('signature'), from: z.string(), typedData: typedDataView }),
  ]),
})

export const promotionView = z.object({
  step: walletStepView.nullable().meta({ description: 'An allowance to give first. Then promote again' }),
  quote: loanQuoteView.nullable(),
  changes: z
    .array(
      z.object({
        label: z.string(),
        unit: z.enum(['price', 'dollars', 'shares', 'bps']),
        before: amount,
        after: amount,
      }),
    )
    .meta({ description: 'How the new quote differs from the one promoted' }),
})

export const leveragedView = z.object({
  id: z.string().meta({ description: 'The id of the decision that opened it' }),
  provider: z.enum(PROVIDERS),
  actsBy,
  signer: z.string().nullable().meta({ description: 'The wallet that must sign to close it' }),
  key: z.string().nullable().meta({ description: 'Its key in the vault' }),
  ...subject,
  status: z.enum(LEVERAGE_STATUSES),
  note: z.string().nullable(),
  stale: z.boolean().meta({ description: 'The mark and all that follows from it may be old' }),
  createdAt: time,
  openedAt: time.nullable(),
  closedAt: time.nullable(),
  marketClosesAt: time.nullable(),
  collateral: amount,
  total: amount.meta({ description: 'Collateral and opening fees' }),
  startLeverage: times,
  leverage: times.nullable(),
  shares: amount.meta({ description: 'Held now. Before it opens, as quoted; once it has ended, as bought' }),
  borrowed: amount.nullable(),
  entryPrice: amount,
  mark: amount.nullable(),
  liquidationPrice: amount.nullable(),
  exitPrice: amount.nullable(),
  health: health.nullable(),
  marginBuffer: amount.nullable().meta({ description: 'How much the shares can lose before liquidation' }),
  equity: amount,
  proceeds: amount.meta({ description: 'Paid out so far' }),
  pnl: amount.meta({ description: 'After all fees, paid or owed' }),
  returnPercent: z.number().meta({ description: 'P&L as a share of the collateral' }),
  fees: z.object({ origination: amount, venue: amount, time: amount, liquidation: amount, total: amount }),
  reductions: z.array(
    z.object({
      t: time,
      kind: z.enum(['step-down', 'partial-close']),
      shares: amount.nullable(),
      leverageAfter: times.nullable(),
    }),
  ),
  warnBelow: z.number().nullable(),
  closeBelow: z.number().nullable(),
  warning: z.boolean().meta({ description: 'Its health is below `warnBelow`' }),
  canClose: z.boolean(),
  canCancel: z.boolean(),
  slice: z
    .object({ least: amount, most: amount })
    .nullable()
    .meta({ description: 'Shares that a partial close may sell' }),
})

export const leverageActionView = leveragedView.extend({
  step: walletStepView.nullable().meta({ description: 'What the owner’s wallet must do for it to happen' }),
})

export type LoanTermsView = z.infer<typeof loanTermsView>
export type OfferView = z.infer<typeof offerView>
export type LoanQuoteView = z.infer<typeof loanQuoteView>
export type WalletStepView = z.infer<typeof walletStepView>
export type PromotionView = z.infer<typeof promotionView>
export type LeveragedView = z.infer<typeof leveragedView>
export type LeverageActionView = z.infer<typeof leverageActionView>
