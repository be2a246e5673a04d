import { Lock, Radar, WifiOff } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useMay } from '@/components/access/use-may'
import { useMe } from '@/components/access/use-me'
import { NotSetUp } from '@/components/intel/not-set-up'
import { Banner } from '@/components/ui/banner'
import { Button } from '@/components/ui/button'
import { Pending } from '@/components/ui/empty'
import { PageMessage } from '@/components/ui/page-message'
import type { FollowedWalletView } from '@/lib/views/tracking'
import { LargeDialog, WalletDialog } from './dialogs'
import { SourcesPanel } from './sources-panel'
import { LargeTradesPanel, WalletTradesPanel } from './trades-panels'
import { useTracking } from './use-tracking'
import { WalletsPanel } from './wallets-panel'

type Editing = 'large' | { wallet: FollowedWalletView | null }

const SETTINGS = [
  ['POLYNODE_API_KEY', 'Optional. Sees trades seconds sooner through Polynode, which is told whom you follow.'],
  ['POLYNODE_PLAN', 'Optional. free, starter, growth or enterprise.'],
] as const

function NothingFollowed({ onEdit }: { onEdit: (editing: Editing) => void }): ReactNode {
  const { operate } = useMay()
  return (
    <NotSetUp
      icon={Radar}
      title="Nothing is followed yet"
      text="See what chosen Polymarket wallets trade, or anyone’s large trades, and let a live desk copy a wallet. Once you follow something, the tower asks Polymarket’s Data API every few seconds. That needs no key."
      settings={SETTINGS}
      manual="docs/strategies/wallet-tracking.md"
    >
      <Button tone="primary" disabled={!operate} onClick={() => onEdit({ wallet: null })}>
        Follow a wallet
      </Button>
      <Button disabled={!operate} onClick={() => onEdit('large')}>
        Follow large trades
      </Button>
    </NotSetUp>
  )
}

function Tracking(): ReactNode {
  const { data: tracking, error } = useTracking()
  const [editing, setEditing] = useState<Editing | null>(null)
  if (!tracking) return <Pending error={error} />
  const { wallets, large } = tracking
  const close = (): void => setEditing(null)
  return (
    <>
      {error && (
        <Banner icon={WifiOff} title="This is out of date.">
          {error.message}
        </Banner>
      )}
      {wallets.length === 0 && !large ? (
        <NothingFollowed onEdit={setEditing} />
      ) : (
        <div className="grid grid-cols-1 items-start gap-3 lg:grid-cols-[26rem_minmax(0,1fr)]">
          <div className="flex min-w-0 flex-col gap-3">
            <WalletsPanel wallets={wallets} onEdit={(wallet) => setEditing({ wallet })} />
            <SourcesPanel tracking={tracking} />
          </div>
          <div className="flex min-w-0 flex-col gap-3">
            {wallets.length > 0 && <WalletTradesPanel wallets={wallets} />}
            <LargeTradesPanel tracking={tracking} onEdit={() => setEditing('large')} />
          </div>
        </div>
      )}
      {editing === 'large' && <LargeDialog watch={large} onClose={close} />}
      {editing !== 'large' && editing && <WalletDialog wallet={editing.wallet} onClose={close} />}
    </>
  )
}

export function WalletsTab(): ReactNode {
  if (useMe().role !== 'trader') return <Tracking />
  return (
    <PageMessage icon={Lock} title="This tab is for operators" text="It shows whom this tower follows and copies." />
  )
}
