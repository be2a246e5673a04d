import { capitalised } from '@/lib/core/words'

export interface StrategyTemplate {
  readonly label: string
  readonly text: string
}

const FAVOURITE = `import { buy, cents, hold, strategy } from 'oddstower'

// An example to change, not a way to make money. docs/strategies/own-strategies.md lists all that a strategy can read and do.
export default strategy({
  contract: 1,
  name: 'NAME',
  description: 'Buys the favourite once in each market, while the spread is tight.',

  // The most that it may hold at once, in dollars.
  budget: 30,

  // Each becomes a field on its card, a --set in a backtest and an axis of a sweep.
  params: {
    stake: { default: 10, range: [1, 1000], unit: 'usd', help: 'Dollars for one order, fee included.' },
    minPrice: { default: 55, range: [1, 99], unit: 'cents', help: 'The lowest ask that it buys.' },
    maxPrice: { default: 85, range: [1, 99], unit: 'cents', help: 'The highest ask that it buys.' },
    maxSpread: { default: 3, range: [0.1, 20], unit: 'cents', help: 'The widest gap from bid to ask.' },
  },

  // The desk sells by these rules itself: 10 cents up, 15 cents down, or at 90% of the market's window.
  exit: { target: 10, stop: 15, exitAt: 90 },

  // What it remembers about each market. Other variables start afresh at every call.
  state: { hasTraded: false },

  // Called for each open market whenever its prices change. Prices are dollars a share, from 0 to 1.
  decide({ yes, no, elapsed, params, state }) {
    if (yes.shares > 0 || no.shares > 0) {
      state.hasTraded = true
      return hold('Holding, until its exit plan sells.')
    }
    if (state.hasTraded) return hold('It has had its trade in this market.')
    if (elapsed >= (params.exitAt ?? 100)) return hold('Too late in the window.')

    const favourite = (yes.mid ?? 0) >= (no.mid ?? 0) ? yes : no
    const { bid, ask } = favourite
    if (bid === null || ask === null) return hold('One side of the book is empty.')
    if (ask < cents(params.minPrice) || ask > cents(params.maxPrice)) return hold('The price is outside its band.')
    if (Math.round((ask - bid) * 1000) / 10 > params.maxSpread) return hold('The spread is too wide.')

    // The tower rounds this to the tick and to whole lots, and its guards have the last word.
    return buy(favourite, { dollars: params.stake, limit: cents(params.maxPrice) })
  },
})
`

const RESTING = `import { bid, cancel, cents, hold, merge, strategy } from 'oddstower'

// An example to change, not a way to make money.
export default strategy({
  contract: 1,
  name: 'NAME',
  description: 'Rests a bid under each outcome, and merges the pairs that fill.',
  budget: 30,
  params: {
    shares: { default: 10, range: [5, 1000], unit: 'shares', help: 'The size of each bid.' },
    distance: { default: 4, range: [1, 30], unit: 'cents', help: 'How far under the mid it bids.' },
    lastEntry: { default: 70, range: [1, 100], unit: 'percent', help: 'No bids after this share of the window.' },
  },
  exit: { stop: 20, exitAt: 90 },

  decide({ yes, no, elapsed, params }) {
    if (yes.shares > 0 && no.shares > 0) return merge()
    if (elapsed > params.lastEntry) return [cancel(), hold('Too late in the window.')]

    // Saying bid() again at the same price leaves the order where it is. Another price moves it.
    return [yes, no].map((outcome) => {
      const price = (outcome.mid ?? 0) - cents(params.distance)
      return outcome.shares === 0 && price > 0.05 && bid(outcome, { price, shares: params.shares })
    })
  },
})
`

const INDICATOR = `import { buy, hold, sell, strategy } from 'oddstower'

// An example to change, not a way to make money.
export default strategy({
  contract: 1,
  name: 'NAME',
  description: 'Buys the outcome that RSI calls oversold, and sells when RSI is back at 50.',
  params: {
    stake: { default: 10, range: [1, 1000], unit: 'usd' },
    period: { default: 14, range: [2, 100], unit: 'count', help: 'In bars of 5 seconds.' },
    oversold: { default: 30, range: [1, 49] },
  },
  exit: { stop: 15, exitAt: 90 },

  decide({ yes, no, elapsed, params, indicator }) {
    // Of the price of yes, so a high RSI means that no is oversold.
    const rsi = indicator('rsi', { period: params.period, seconds: 5 })
    if (rsi === null) return hold('Collecting bars.')
    if (yes.shares > 0) return rsi >= 50 && sell(yes)
    if (no.shares > 0) return rsi <= 50 && sell(no)
    if (elapsed > 75) return hold('Too late in the window.')
    if (rsi < params.oversold) return buy(yes, { dollars: params.stake })
    if (rsi > 100 - params.oversold) return buy(no, { dollars: params.stake })
    return hold(\`RSI is \${rsi.toFixed(0)}.\`)
  },
})
`

export const TEMPLATES = {
  favourite: { label: 'Buy the favourite (commented)', text: FAVOURITE },
  'resting-bids': { label: 'Rest bids on both outcomes', text: RESTING },
  indicator: { label: 'Trade on an indicator', text: INDICATOR },
} as const satisfies Record<string, StrategyTemplate>

export type TemplateName = keyof typeof TEMPLATES

/** `buy-the-dip` is named "Buy the dip". */
export function fromTemplate(template: TemplateName, id: string): string {
  const words = id.replace(/[^a-z\d]+/gi, ' ').trim()
  return TEMPLATES[template].text.replace('NAME', capitalised(words))
}
