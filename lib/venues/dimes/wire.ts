import { z } from 'zod'
import { BPS, RISK_MODES } from '@/lib/core/leverage'
import { type Cash, type Price, SCALE, type Shares } from '@/lib/core/money'
import { wireHex } from '@/lib/venues/wire'

/** Dimes's unit of dollars and prices, in millionths. */
export const PIP = 100

const whole = (pattern: RegExp): z.ZodType<number> => z.string().regex(pattern).transform(Number)

const count = whole(/^\d{1,15}$/)
const cash = count.transform((units) => units as Cash)
const shares = count.transform((units) => units as Shares)
const pips = whole(/^\d{1,13}$/).transform((value) => (value * PIP) as Cash)
const signedPips = whole(/^-?\d{1,13}$/).transform((value) => (value * PIP) as Cash)
/** A liquidation price can pass a dollar. */
const level = whole(/^\d{1,13}$/).transform((value) => Math.min(SCALE, value * PIP) as Price)
const price = whole(/^\d{1,5}$/)
  .transform((value) => (value * PIP) as Price)
  .refine((value) => value <= SCALE)
const bps = z.int().nonnegative()
const rate = bps.max(0xffff)
const time = z.iso.datetime({ offset: true }).transform(Date.parse)
const id = z.string().regex(/^[\w-]{1,200}$/)
const address = wireHex(20)
const bytes32 = wireHex(32)
const tokenId = z.string().regex(/^\d{1,78}$/)

export const pageWire = z.object({ data: z.array(z.unknown()), has_more: z.boolean() })
export const errorWire = z.object({ error: z.object({ code: z.string(), message: z.string().catch('') }) })
export const tokenWire = z.object({ token: z.string().regex(/^[!-~]{1,4000}$/), expires_at: time })

export const contractsWire = z.object({
  evm_chain_id: count,
  polygon_vault_contract_address: address,
  polygon_signer_address: address,
  polygon_usdc_token_address: address,
})

const tiers = z.array(z.object({ max_leverage_bps: bps, fee_bps: rate })).min(1)
const eligibility = z.object({ accepting_new_positions: z.boolean(), rejection_reason_code: id.nullish() })
const capsBySize = z.object({ at100_usd_bps: bps, at500_usd_bps: bps, at1000_usd_bps: bps, at10000_usd_bps: bps })

export const marketIdsWire = z.object({
  polymarket: z.object({ condition_id: bytes32.nullish(), yes_token_id: tokenId, no_token_id: tokenId }),
})

export const marketWire = marketIdsWire.extend({
  ticker: z.string().min(1),
  status: z.string(),
  latest_enter_at: time.nullish(),
  ...eligibility.shape,
  sided_eligibility: z.object({ yes: eligibility, no: eligibility }),
  min_collateral_usd_pips: pips,
  min_notional_usd_pips: pips,
  max_notional_yes_usd_pips: pips.nullish(),
  max_notional_no_usd_pips: pips.nullish(),
  leverage: z.object({
    min_bps: bps,
    step_bps: bps.positive(),
    max_yes_bps: bps,
    max_no_bps: bps,
    max_market_leverage_per_notional: z.object({ yes: capsBySize, no: capsBySize }),
  }),
  fees: z.object({ origination_tiers: tiers, lifetime_apr_bps: rate, liquidation_bps: rate }),
  prices: z.object({ yes_ask_price_usd_pips: price, no_ask_price_usd_pips: price }).nullish(),
})

export const ratesWire = z.object({
  origination_fee_tiers: tiers,
  lifetime_fee_apr_bps: rate,
  liquidation_fee_bps: rate,
  partner_origination_fee_bps: rate,
  partner_trading_fee_bps: rate,
  market: z.object({ polymarket_trading_fee_bps: rate, polymarket_fee_exponent: z.number().min(0).max(10) }).nullish(),
})

export const draftWire = z.object({
  id,
  authority_public_key: address,
  evm_chain_id: count,
  polygon_vault_contract_address: address,
  polymarket_market_id: bytes32,
  polymarket_token_id: tokenId,
  polymarket_protocol_version: z.literal([1, 2]).default(1),
  risk_mode: z.enum(RISK_MODES).default('adaptive'),
  entry_price_usd_pips: price.refine((value) => value > 0),
  current_liquidation_price_usd_pips: level,
  slippage_bps: bps.max(BPS),
  leverage_bps: bps,
  collateral_usdc_units: cash,
  notional_usdc_units: cash,
  origination_fee_bps: rate,
  origination_fee_usdc_units: cash,
  lifetime_fee_apr_bps: rate,
  liquidation_fee_bps: rate,
  expected_open_trading_fee_usdc_units: cash,
  margin_usdc_units: cash.prefault('0'),
  total_user_amount_usdc_units: cash,
  committed_unwinds: z.object({ available: z.boolean(), margin_required_usdc_units: cash.nullish() }).nullish(),
})

export const firmWire = draftWire.extend({
  position_seed_hex: wireHex(16),
  on_chain_position_key: bytes32,
  contract_signature: wireHex(65),
  signature_expiry: count,
  expires_at: time,
})

export const positionIdsWire = z.object({ id, on_chain_position_key: bytes32 })

const position = positionIdsWire.extend({
  entry: z.object({
    collateral_usd_pips: pips,
    origination_fee_usd_pips: pips,
    effective_entry_price_usd_pips: price.nullish(),
    position_token_units: shares.nullish(),
    opened_at: time.nullish(),
  }),
  unwinds: z.object({ data: z.array(z.object({ after_leverage_bps: bps, executed_at: time.nullish() })) }).nullish(),
})

const livePosition = position.extend({
  status: z.enum(['open', 'unwinding', 'closing', 'settling']),
  current: z.object({
    mark_price_usd_pips: price,
    position_token_units: shares,
    collateral_usd_pips: signedPips,
    position_value_usd_pips: signedPips,
    book_leverage_bps: bps,
    market_leverage_bps: z.int().nullish(),
    min_partial_close_token_units: shares.nullish(),
    max_partial_close_token_units: shares.nullish(),
  }),
  risk: z.object({
    health_bps: z.number(),
    current_liquidation_price_usd_pips: level,
    margin_buffer_usd_pips: signedPips,
  }),
  fees: z.object({
    accrued_lifetime_fee_usd_pips: pips,
    pending_lifetime_fee_usd_pips: pips,
    accrued_venue_fee_usd_pips: pips,
  }),
  timing: z.object({ settlement_state: z.string().nullish() }),
  pending_operation: z.object({ type: z.string(), phase: z.string().nullish() }).nullish(),
})

const endedPosition = position.extend({
  status: z.enum(['closed', 'settled', 'liquidated']),
  fees: z.object({ total_lifetime_fee_usd_pips: pips, total_venue_fee_usd_pips: pips }),
  result: z.object({
    proceeds_usd_pips: pips,
    net_realized_pnl_usd_pips: signedPips,
    collected_liquidation_fee_usd_pips: pips,
    exit_notional_usd_pips: pips.nullish(),
    closed_at: time,
    is_final: z.boolean().nullish(),
  }),
})

const refundedPosition = positionIdsWire.extend({
  status: z.literal('cancelled'),
  close_reason: z.enum(['cancelled', 'reverted']),
  revert_reason: z.string().nullish(),
  result: z.object({ closed_at: time, is_final: z.boolean().nullish() }),
})

const refund = z.looseObject({ close_reason: refundedPosition.shape.close_reason })

/** `reverted` is no status, and Dimes does not say which one goes with it. So the reason for the end decides. */
export const positionWire = z.preprocess(
  (row) => (refund.safeParse(row).success ? { ...(row as object), status: 'cancelled' } : row),
  z.discriminatedUnion('status', [
    positionIdsWire.extend({ status: z.literal('pending') }),
    livePosition,
    endedPosition,
    refundedPosition,
  ]),
)

export const slicesWire = z.object({
  data: z.array(
    z.object({
      executed_at: time,
      sold_token_units: shares.refine((sold) => sold > 0),
      remaining_position_token_units: shares,
      user_payout_usd_pips: pips,
      new_leverage_bps: bps.nullish(),
    }),
  ),
})

export type DimesMarket = z.infer<typeof marketWire>
export type FeeRates = z.infer<typeof ratesWire>
export type Draft = z.infer<typeof draftWire>
export type Firm = z.infer<typeof firmWire>
export type DimesPosition = z.infer<typeof positionWire>
export type LivePosition = z.infer<typeof livePosition>
export type EndedPosition = z.infer<typeof endedPosition>
export type RefundedPosition = z.infer<typeof refundedPosition>
/** A partial close that has been paid. */
export type Slice = z.infer<typeof slicesWire>['data'][number]
