import type { Metadata } from 'next'
import type { ReactNode } from 'react'
import { AuditSection } from '@/components/access/audit-section'
import { ShownIf } from '@/components/access/gates'
import { KeysSection } from '@/components/access/keys-section'
import { WalletsSection } from '@/components/access/wallets-section'
import { GoingLiveSection } from '@/components/account/going-live-section'
import { AlertsSection } from '@/components/channels/alerts-section'
import { LatencySection } from '@/components/operations/latency-section'
import { StorageSection } from '@/components/operations/storage-section'
import { DesksSection } from '@/components/settings/desks-section'
import { HistorySection } from '@/components/settings/history-section'
import { PresetsSection } from '@/components/settings/presets-section'
import { ProcessesSection } from '@/components/settings/processes-section'
import { RiskSection } from '@/components/settings/risk-section'
import { SectionIndex } from '@/components/settings/section-index'
import { DeskGate } from '@/components/shell/desk-gate'

export const metadata: Metadata = { title: 'Settings' }

export default function SettingsPage(): ReactNode {
  return (
    <DeskGate>
      <h1 className="sr-only">Settings</h1>
      <SectionIndex>
        <DesksSection />
        <ShownIf may="seeAll">
          <ProcessesSection />
          <PresetsSection />
          <RiskSection />
          <HistorySection />
        </ShownIf>
        <ShownIf may="trade">
          <GoingLiveSection />
        </ShownIf>
        <ShownIf may="operate">
          <AlertsSection />
          <WalletsSection />
          <KeysSection />
          <AuditSection />
        </ShownIf>
        <ShownIf may="seeAll">
          <LatencySection />
          <StorageSection />
        </ShownIf>
      </SectionIndex>
    </DeskGate>
  )
}
