import { startAdvisor } from '@/lib/services/advisor/schedule'
import { startAlerts } from '@/lib/services/alerts/start'
import { startChannels } from '@/lib/services/channels/start'
import { startCryptoMonitor } from '@/lib/services/crypto/monitor'
import { startDrafts } from '@/lib/services/drafts/writer'
import { startMacro } from '@/lib/services/macro/schedule'
import { startRetention } from '@/lib/services/operations/retention'
import { startTracking } from '@/lib/services/tracking/start'
import { startUniswap } from '@/lib/services/uniswap/transactions'
import { startWindDowns } from '@/lib/services/wind-down/finish'
import type { Background } from './background'

/** Each starts its loops and returns. One whose service is not set up contacts nothing. */
export const PARTS: readonly ((background: Background) => void)[] = [
  startAdvisor,
  startChannels,
  startCryptoMonitor,
  startAlerts,
  startDrafts,
  startMacro,
  startTracking,
  startWindDowns,
  startUniswap,
  startRetention,
]
