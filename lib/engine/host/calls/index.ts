import type { Host } from '@/lib/engine/host/host'
import { ACCOUNT_CALLS } from './accounts'
import { ALLOCATION_CALLS } from './allocations'
import { getConditions } from './conditions'
import { changeConfig, getConfig } from './config'
import { changeDesk, createDesk, createRealDesk, cutRecording } from './desks'
import { LEVERAGED_CALLS } from './leveraged'
import { LOAN_QUOTE_CALLS } from './loan-quotes'
import { tellMacro } from './macro'
import { MARKET_CALLS } from './markets'
import { getLatency, getMetrics } from './meters'
import { approveProposal, cancelOrder, closePosition, dismissProposal, placeOrder, shrinkOrder } from './orders'
import { OWN_STRATEGY_CALLS } from './own-strategies'
import { PAIR_CANDIDATE_CALLS } from './pair-candidates'
import { PAIR_CALLS } from './pairs'
import { TICKET_CALLS } from './tickets'
import { getDesk, getHealth, getPrices, getTower, listDesks } from './views'
import { WALLET_CALLS } from './wallets'
import { WIND_DOWN_CALLS } from './wind-downs'

/** Throws unless the desk exists. */
function checkDesk(host: Host, { desk }: { desk: string }): null {
  host.find(desk)
  return null
}

function getTime(host: Host, { desk }: { desk: string }): number {
  return host.find(desk).desk.now
}

/** All that the services can ask of the engine. */
export const CALLS = {
  getHealth,
  getConditions,
  getLatency,
  getMetrics,
  listDesks,
  getDesk,
  checkDesk,
  getTime,
  getTower,
  getPrices,
  getConfig,
  createDesk,
  createRealDesk,
  changeDesk,
  cutRecording,
  changeConfig,
  placeOrder,
  cancelOrder,
  shrinkOrder,
  closePosition,
  approveProposal,
  dismissProposal,
  tellMacro,
  ...ALLOCATION_CALLS,
  ...MARKET_CALLS,
  ...PAIR_CALLS,
  ...PAIR_CANDIDATE_CALLS,
  ...TICKET_CALLS,
  ...WALLET_CALLS,
  ...WIND_DOWN_CALLS,
  ...ACCOUNT_CALLS,
  ...LOAN_QUOTE_CALLS,
  ...LEVERAGED_CALLS,
  ...OWN_STRATEGY_CALLS,
}
