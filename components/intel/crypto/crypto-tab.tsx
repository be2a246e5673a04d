import { CloudOff, Crosshair, Hourglass } from 'lucide-react'
import { useQueryState } from 'nuqs'
import type { ReactNode } from 'react'
import { EnabledIf } from '@/components/access/gates'
import { StaleNote } from '@/components/browse/notes'
import { dayAndTime } from '@/components/format/time'
import { NotSetUp } from '@/components/intel/not-set-up'
import { Banner } from '@/components/ui/banner'
import { Button } from '@/components/ui/button'
import { Pending } from '@/components/ui/empty'
import { ContextPanel } from './context-panel'
import { TargetDialog } from './target-dialog'
import { TargetsPanel } from './targets-panel'
import { useCrypto, useSwitch } from './use-crypto'

const KEY_SETTING = [
  'COINMARKETCAP_API_KEY',
  'Optional, and a free key will do. Without one the public routes are used, whose limits are not published.',
] as const

function Off({ keyed }: { keyed: boolean }): ReactNode {
  const turn = useSwitch()
  return (
    <NotSetUp
      icon={Crosshair}
      title="The crypto monitor is off"
      text="It sets the odds of Polymarket’s price targets beside prices, sentiment and a chance from volatility, and never trades. Once on, it contacts Polymarket, CoinMarketCap, and Binance or Coinbase."
      settings={keyed ? [] : [KEY_SETTING]}
      manual="docs/strategies/crypto-monitor.md"
    >
      <EnabledIf may="operate">
        <Button tone="primary" disabled={turn.isPending} onClick={() => turn.mutate(true)}>
          {keyed ? 'Turn on with your key' : 'Turn on without a key'}
        </Button>
      </EnabledIf>
    </NotSetUp>
  )
}

export function CryptoTab(): ReactNode {
  const { data: view, error } = useCrypto()
  const [opened, open] = useQueryState('target')
  if (!view) return <Pending error={error} />
  if (!view.enabled) return <Off keyed={view.keyed} />
  const { hold, odds, prices, targets } = view
  const target = targets.find(({ id }) => id === opened)
  return (
    <>
      <StaleNote>{error?.message ?? null}</StaleNote>
      {hold && (
        <Banner icon={Hourglass} title="Prices are paused.">
          {hold.reason} The next try is at {dayAndTime(hold.until)}.
        </Banner>
      )}
      {!hold && prices.problem && (
        <Banner icon={CloudOff} title="No new prices.">
          {prices.problem}
        </Banner>
      )}
      {odds.problem && (
        <Banner icon={CloudOff} title="Polymarket could not be read.">
          {odds.problem}
        </Banner>
      )}
      <ContextPanel view={view} />
      <TargetsPanel view={view} onOpen={open} />
      {target && <TargetDialog key={target.id} target={target} oddsAt={odds.at} onClose={() => open(null)} />}
    </>
  )
}
