import type { ReactNode } from 'react'
import { useMay } from '@/components/access/use-may'
import { DeskLink } from '@/components/desk/desk-link'
import type { WindDownView } from '@/lib/views/wind-down'
import { covers, isOnDesk, useOpenWindDowns } from './use-wind-downs'

function describe(windDown: WindDownView): string {
  if (!isOnDesk(windDown)) return 'Wound down · no entries'
  if (windDown.step === 'countdown') return 'About to wind down'
  return windDown.state === 'paused' ? 'Wind-down paused' : `Winding down · ${Math.floor(windDown.progress * 100)}%`
}

/** At the foot of a strategy's card: the wind-down that covers it, or the way to one. */
export function WindDownLine({ strategy }: { strategy: string }): ReactNode {
  const { halt: maySteer } = useMay()
  const covering = useOpenWindDowns().filter((windDown) => covers(windDown, strategy))
  const windDown = covering.find(isOnDesk) ?? covering.find(({ holdsEntries }) => holdsEntries)
  if (!windDown && !maySteer) return <span className="mt-auto" />
  return (
    <DeskLink
      path="/treasury"
      query={{ tab: 'wind-down', ...(!windDown && { strategy }) }}
      className={`mx-3.5 mt-auto mb-2 w-fit rounded-xs text-xs hover:underline ${windDown ? 'font-medium text-warn' : 'text-faint hover:text-ink'}`}
    >
      {windDown ? describe(windDown) : 'Wind down'}
    </DeskLink>
  )
}
