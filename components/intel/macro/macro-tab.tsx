import { Globe, Lock } from 'lucide-react'
import type { ReactNode } from 'react'
import { ShownIf } from '@/components/access/gates'
import { useMe } from '@/components/access/use-me'
import { useTowerQuery } from '@/components/desk/use-tower'
import { NotSetUp } from '@/components/intel/not-set-up'
import { ModelSpending } from '@/components/model/model-spending'
import { Button } from '@/components/ui/button'
import { Pending } from '@/components/ui/empty'
import { PageMessage } from '@/components/ui/page-message'
import type { MacroView } from '@/lib/views/macro'
import { EvidencePanels } from './evidence-panels'
import { LogPanel } from './log-panel'
import { RecordPanel } from './record-panel'
import { SignalPanel } from './signal-panel'
import { ThesisPanel } from './thesis-panel'
import { useChangeMacro, useMacro } from './use-macro'

const COLUMNS = 'grid grid-cols-1 gap-3 lg:grid-cols-3 lg:*:first:col-span-2'

const SETTINGS = {
  model: ['OLLAMA_MODEL', 'A model that labels news and markets. Or set ANTHROPIC_MODEL and ANTHROPIC_API_KEY.'],
  finnhub: ['FINNHUB_API_KEY', 'A key from finnhub.io, for the news. The free plan is enough.'],
} as const

function Off({ macro: { missing, riskDesk, thesisPublic } }: { macro: MacroView }): ReactNode {
  const change = useChangeMacro()
  const liveDesk = useTowerQuery(({ desk }) => (desk.data === 'live' && !desk.archived ? desk.id : null)).data
  const to = { enabled: true, ...(!riskDesk && liveDesk && { riskDesk: liveDesk }) }
  const turnOn = (): void =>
    change.mutate({ to, from: { enabled: false, riskDesk }, message: 'Macro signal turned on' })
  return (
    <NotSetUp
      icon={Globe}
      title="The macro signal is off"
      text={`Every 15 minutes it scores the crypto market from charts, news and macro odds, for you and your strategies to read. It places no order. Once on, the tower contacts Binance or Coinbase, Finnhub, Polymarket and your language model.${thesisPublic ? ' Its thesis will be public again.' : ''}`}
      settings={missing.map((service) => SETTINGS[service])}
      manual="docs/strategies/macro.md"
    >
      {missing.length === 0 && (
        <ShownIf may="operate" otherwise={<p className="text-soft">An operator can turn it on.</p>}>
          <Button tone="primary" disabled={change.isPending} onClick={turnOn}>
            Turn on
          </Button>
        </ShownIf>
      )}
    </NotSetUp>
  )
}

function Macro(): ReactNode {
  const { data: macro, error } = useMacro()
  if (!macro) return <Pending error={error} />
  if (!macro.enabled) return <Off macro={macro} />
  const { latest, refused } = macro
  return (
    <>
      <div className={COLUMNS}>
        <SignalPanel macro={macro} />
        <ThesisPanel macro={macro} />
      </div>
      {latest && (
        <>
          <EvidencePanels latest={latest} refused={refused} />
          <div className={`${COLUMNS} items-start`}>
            <LogPanel latestId={latest.id} />
            <div className="flex min-w-0 flex-col gap-3">
              <RecordPanel latestId={latest.id} />
              <ModelSpending />
            </div>
          </div>
        </>
      )}
    </>
  )
}

export function MacroTab(): ReactNode {
  if (useMe().role !== 'trader') return <Macro />
  return <PageMessage icon={Lock} title="This tab is for operators" text="It shows the losses of one of their desks." />
}
