import type { TargetRow } from '@/db/queries/crypto'
import type { Measured } from '@/lib/core/crypto-records'
import { type CoinRef, type Reading, type TargetKind, type Terms, termsOf } from '@/lib/core/crypto-target'
import { clamp } from '@/lib/core/numbers'
import { DAY_MS } from '@/lib/core/time'
import { distanceTo, gapFlag, gapScore, momentumOf } from '@/lib/signals/probability-gap'
import { targetChance, YEAR_MS } from '@/lib/signals/target-chance'
import type { TargetView } from '@/lib/views/crypto'
import type { Account } from './coinmarketcap/account'
import { type Pace, staleAfterMs } from './coinmarketcap/pace'
import type { CoinQuote } from './coinmarketcap/replies'
import { measuredFor } from './measure'

export const ODDS_STALE_MS = 900_000
const VOLATILITY_STALE_MS = DAY_MS
const WIDE_SPREAD = 0.1
/** An exchange whose price is further than this from CoinMarketCap's has another coin under the ticker. */
const SAME_COIN = 1.5

export interface Context {
  readonly account: Account
  readonly pace: Pace
  readonly now: number
}

type Figures = Pick<TargetView, 'heuristic' | 'model'>

const NO_MODEL = { chance: null, touch: null, finish: null, touched: false, volatility: null }

export function readingOf({ correction, listing }: TargetRow): Reading {
  return correction ?? listing.reading
}

function noFigures(flag: 'no-data' | 'not-applied', note: string): Figures {
  return { heuristic: { flag, score: null, note }, model: { ...NO_MODEL, note } }
}

function quoteOf({ id, symbol }: CoinRef, { quotes, refusedIds }: Account): CoinQuote | string {
  const quote = quotes.find((each) => each.id === id)
  if (refusedIds.includes(id))
    return `CoinMarketCap refused a request with the id ${id}. Check it, then turn the monitor off and on.`
  if (!quote) return `CoinMarketCap has given no price for ${symbol}.`
  return quote.symbol.toUpperCase() === symbol ? quote : `CoinMarketCap’s id ${id} is ${quote.symbol}, not ${symbol}.`
}

function distanceOf({ target, upper }: Reading, price: number | null): number | null {
  if (target === null || price === null) return null
  return distanceTo(upper === null ? target : clamp(price, target, upper), price)
}

function modelOf(terms: Terms, price: number, stored: Measured | null, now: number): TargetView['model'] {
  const { kind, direction, target, startsAt, endsAt, coin } = terms
  if (kind === 'touch' && startsAt !== null && startsAt > now)
    return { ...NO_MODEL, note: 'Its window has not opened.' }
  const own = measuredFor(terms, stored)
  const isOtherCoin = own?.lastClose ? Math.abs(Math.log(own.lastClose / price)) > Math.log(SAME_COIN) : false
  const measured = isOtherCoin ? null : own
  const isBeyond = (level: number | null): boolean =>
    level !== null && (direction === 'above' ? level >= target : level <= target)
  const extreme = (direction === 'above' ? measured?.high : measured?.low) ?? null
  if (kind === 'touch' && (isBeyond(extreme) || isBeyond(price))) {
    const witness = isBeyond(extreme) ? 'An exchange’s candle inside the window' : 'CoinMarketCap’s price'
    const note = `${witness} has reached the target. The market’s own source decides.`
    return { ...NO_MODEL, chance: 1, touch: 1, touched: true, note }
  }
  if (isOtherCoin)
    return {
      ...NO_MODEL,
      note: `The exchange’s ${coin.symbol} is far from CoinMarketCap’s, so its candles are not used.`,
    }
  const volatility = measured?.volatility
  if (!volatility || now - volatility.at > VOLATILITY_STALE_MS)
    return { ...NO_MODEL, note: measured?.problem ?? 'Its volatility has not been measured yet.' }
  const deviation = volatility.yearly * Math.sqrt((endsAt - now) / YEAR_MS)
  const chanceOf = (kind: TargetKind): number => targetChance({ ...terms, kind }, price, deviation)
  return {
    chance: chanceOf(kind),
    touch: direction === 'between' ? null : chanceOf('touch'),
    finish: chanceOf('finish'),
    touched: false,
    volatility: volatility.yearly,
    note: `Volatility is from ${volatility.basis}.`,
  }
}

function heuristicOf(
  terms: Terms,
  facts: Omit<TargetView, keyof Figures>,
  touched: boolean,
  { account, pace, now }: Context,
): TargetView['heuristic'] {
  const { distance, momentum, odds, oddsStale } = facts
  if (terms.direction !== 'above') return noFigures('not-applied', 'The heuristic fits only upside targets.').heuristic
  if (touched || distance === null || distance <= 0)
    return noFigures('not-applied', 'The heuristic fits only a target that is still to be reached.').heuristic
  if (momentum === null) return noFigures('no-data', 'One of the three price changes is missing.').heuristic
  const mood = account.fearGreed
  const fearGreed = mood && now - mood.at <= staleAfterMs(pace, 'fearGreed') ? mood.value : null
  const score = gapScore({ distance, momentum, fearGreed })
  if (odds === null || oddsStale) return { flag: 'no-data', score, note: 'There are no fresh odds.' }
  return { flag: gapFlag(score, odds), score, note: fearGreed === null ? 'Scored without fear and greed.' : null }
}

/** All that the monitor says of one market. Nothing is worked out from a figure that is missing or stale. */
export function assess(row: TargetRow, context: Context): TargetView {
  const { account, pace, now } = context
  const { id, added, hidden, correction, listing } = row
  const { question, status, winner, volume, odds } = listing
  const reading = readingOf(row)
  const found = reading.coin && quoteOf(reading.coin, account)
  const quote = typeof found === 'string' ? null : found
  const price = quote?.price ?? null
  const changes = [...(quote?.changes ?? [null, null, null])]
  const facts = {
    ...{ id, question, status, winner, volume, added, hidden, reading, odds, price, changes },
    corrected: correction !== null,
    problems: correction ? [] : [...listing.problems],
    oddsStale: status !== 'resolved' && now - row.seenAt > ODDS_STALE_MS,
    wideSpread: (listing.spread ?? 0) > WIDE_SPREAD,
    priceStale: quote !== null && now - quote.at > staleAfterMs(pace, 'quotes'),
    distance: distanceOf(reading, price),
    momentum: momentumOf(changes),
  }
  const terms = termsOf(reading)
  if (status !== 'open') return { ...facts, ...noFigures('not-applied', 'The market takes no orders.') }
  if (!terms) return { ...facts, ...noFigures('no-data', 'The question could not be read in full.') }
  if (terms.endsAt <= now) return { ...facts, ...noFigures('not-applied', 'Its deadline has passed.') }
  if (price === null || facts.priceStale) {
    const note = typeof found === 'string' ? found : `There is no fresh price for ${terms.coin.symbol}.`
    return { ...facts, ...noFigures(terms.direction === 'above' ? 'no-data' : 'not-applied', note) }
  }
  const model = modelOf(terms, price, row.measured, now)
  return { ...facts, model, heuristic: heuristicOf(terms, facts, model.touched, context) }
}
