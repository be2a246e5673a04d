import { type ReactNode, useState } from 'react'
import { useMay } from '@/components/access/use-may'
import { Badge } from '@/components/ui/badge'
import { Button } from '@/components/ui/button'
import { Panel } from '@/components/ui/panel'
import type { WindDownView } from '@/lib/views/wind-down'
import { ActionButton } from './controls'
import { EscalateDialog } from './escalate-dialog'
import { Report, StateBadge } from './report'
import { Steps } from './steps'
import { MODE_NAMES, useScopeName } from './words'

function Actions({ windDown }: { windDown: WindDownView }): ReactNode {
  const { state, step, terms, holdsEntries } = windDown
  const { halt: maySteer, operate } = useMay()
  const [escalating, setEscalating] = useState(false)
  if (holdsEntries && !operate) return <span className="text-xs text-faint">Only an operator can resume trading.</span>
  if (holdsEntries)
    return (
      <ActionButton windDown={windDown} verb="resume" tone="primary">
        Resume trading
      </ActionButton>
    )
  if (step === null) return null
  return (
    <>
      {state === 'waiting' && (
        <ActionButton windDown={windDown} verb="skip" title="Leave what needs the wallet, and carry on">
          Skip
        </ActionButton>
      )}
      {terms.mode === 'graceful' && step !== 'liquidity' && (
        <Button tone="warn" size="small" disabled={!maySteer} onClick={() => setEscalating(true)}>
          Go to emergency
        </Button>
      )}
      {step === 'countdown' && (
        <ActionButton windDown={windDown} verb="stop" tone="primary">
          Call off
        </ActionButton>
      )}
      {step !== 'countdown' && !(step === 'liquidity' && state === 'waiting') && (
        <ActionButton windDown={windDown} verb="stop" title="Cancel its orders, and keep what is left">
          Stop
        </ActionButton>
      )}
      {escalating && <EscalateDialog windDown={windDown} onClose={() => setEscalating(false)} />}
    </>
  )
}

/** A wind-down that is under way, or that has ended and still holds entries back. */
export function OpenPanel({ windDown }: { windDown: WindDownView }): ReactNode {
  const { terms, trigger, summary, holdsEntries } = windDown
  const scope = useScopeName(terms.strategy)
  const badges = (
    <>
      <StateBadge windDown={windDown} />
      <Badge tone={terms.mode === 'emergency' ? 'warn' : 'plain'}>{MODE_NAMES[terms.mode]}</Badge>
      {trigger === 'loss-limit' && <Badge tone="warn">Loss limit</Badge>}
    </>
  )
  return (
    <Panel
      title={`Wind-down of ${scope}`}
      className="border-accent/60"
      beside={badges}
      actions={<Actions windDown={windDown} />}
    >
      <p className="px-3.5 py-3 wrap-anywhere">
        {summary}
        {holdsEntries && <span className="text-soft"> Until you resume trading, {scope} makes no entry.</span>}
      </p>
      <Steps windDown={windDown} />
      <Report windDown={windDown} />
    </Panel>
  )
}
