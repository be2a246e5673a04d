import { worstCost } from '@/lib/core/fee'
import { inDollars } from '@/lib/core/words'
import { type Guard, shrinkTo } from '@/lib/risk/guard'
import { budgetUsed, roomAt, sharesIn } from '@/lib/risk/holdings'

export const budget: Guard = {
  id: 'budget',
  judges: 'strategy entries',
  vote(ballot) {
    const { intent, market, own, budget } = ballot
    if (budget === null) return null
    return shrinkTo(ballot, sharesIn(roomAt(own, budget, intent), intent, market.fee), 'RISK_BUDGET', () => {
      const cost = inDollars(worstCost(market.fee, intent.shares, intent.price, intent.postOnly))
      const used = inDollars(budgetUsed(own, budget))
      return `The budget is ${inDollars(budget.amount)}, ${used} is in use, and the order asks for ${cost}. Raise the budget to trade more.`
    })
  },
}
