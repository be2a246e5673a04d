import type { Env } from '@/lib/core/settings'
import { readLiveSettings } from '@/lib/feeds/live/settings'
import { readLogSettings } from '@/lib/log/settings'
import { readChannelSettings } from '@/lib/services/channels/settings'
import { readCoinMarketCapSettings } from '@/lib/services/crypto/coinmarketcap/settings'
import { readFinnhubSettings } from '@/lib/services/macro/settings'
import { readModelSettings } from '@/lib/services/model/settings'
import { readStorageSettings } from '@/lib/services/operations/settings'
import { readTrackingSettings } from '@/lib/services/tracking/settings'
import { readDimesSettings } from '@/lib/venues/dimes/settings'
import { readKalshiSettings } from '@/lib/venues/kalshi/settings'
import { readLimitlessSettings } from '@/lib/venues/limitless/settings'
import { readTradingSettings } from '@/lib/venues/polymarket/trading/settings'
import { readUniswapSettings } from '@/lib/venues/uniswap/chains'

/** Reads the settings of every outside service, so that a bad one stops the start rather than a desk much later. */
export function readServiceSettings(env: Env): unknown[] {
  return [
    readLiveSettings,
    readTradingSettings,
    readTrackingSettings,
    readChannelSettings,
    readKalshiSettings,
    readLimitlessSettings,
    readDimesSettings,
    readUniswapSettings,
    readModelSettings,
    readCoinMarketCapSettings,
    readFinnhubSettings,
    readLogSettings,
    readStorageSettings,
  ].map((read) => read(env))
}
