import { z } from 'zod'
import { describeApi } from '@/app/api/_http/openapi'
import { type Route, route } from '@/app/api/_http/route'
import { ACCESS_ROUTES } from './access'
import { ACCOUNT_ROUTES } from './accounts'
import { ADVISOR_ROUTES } from './advisor'
import { ALERT_ROUTES } from './alerts'
import { ALLOCATION_ROUTES } from './allocations'
import { BROWSE_ROUTES } from './browse'
import { CHANNEL_ROUTES } from './channels'
import { CONFIG_ROUTES } from './config'
import { CRYPTO_ROUTES } from './crypto'
import { DESK_ROUTES } from './desks'
import { DRAFT_ROUTES } from './drafts'
import { HISTORY_ROUTES } from './history'
import { LAB_ROUTES } from './lab'
import { LEVERAGE_ROUTES } from './leverage'
import { MACRO_ROUTES } from './macro'
import { MODEL_ROUTES } from './model'
import { OPERATIONS_ROUTES } from './operations'
import { ORDER_ROUTES } from './orders'
import { OWN_STRATEGY_ROUTES } from './own-strategies'
import { PAIR_ROUTES } from './pairs'
import { TAPE_ROUTES } from './tapes'
import { TICKET_ROUTES } from './tickets'
import { TOWER_ROUTES } from './tower'
import { TRACKING_ROUTES } from './tracking'
import { TREASURY_ROUTES } from './treasury'
import { UNISWAP_ROUTES } from './uniswap'
import { WIND_DOWN_ROUTES } from './wind-downs'

/** Made once, since it holds up the thread for longer than any list. */
let description: Record<string, unknown> | undefined

export const ROUTES: readonly Route[] = [
  ...TOWER_ROUTES,
  ...DESK_ROUTES,
  ...CONFIG_ROUTES,
  ...ALLOCATION_ROUTES,
  ...ORDER_ROUTES,
  ...HISTORY_ROUTES,
  ...ACCESS_ROUTES,
  ...BROWSE_ROUTES,
  ...TICKET_ROUTES,
  ...LEVERAGE_ROUTES,
  ...PAIR_ROUTES,
  ...WIND_DOWN_ROUTES,
  ...TRACKING_ROUTES,
  ...UNISWAP_ROUTES,
  ...TREASURY_ROUTES,
  ...ACCOUNT_ROUTES,
  ...CHANNEL_ROUTES,
  ...OWN_STRATEGY_ROUTES,
  ...LAB_ROUTES,
  ...MODEL_ROUTES,
  ...DRAFT_ROUTES,
  ...MACRO_ROUTES,
  ...TAPE_ROUTES,
  ...CRYPTO_ROUTES,
  ...ADVISOR_ROUTES,
  ...ALERT_ROUTES,
  ...OPERATIONS_ROUTES,
  route({
    method: 'GET',
    path: '/openapi.json',
    name: 'describeApi',
    summary: 'This description',
    reply: z.record(z.string(), z.unknown()),
    handle: () => (description ??= describeApi(ROUTES)),
  }),
]
