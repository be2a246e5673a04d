import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { ChevronRight } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { read } from '@/components/api/client'
import { useDeskId } from '@/components/desk/desk-context'
import { dollars } from '@/components/format/numbers'
import { dayAndTime } from '@/components/format/time'
import { ShowMore } from '@/components/lab/show-more'
import { Empty, Pending } from '@/components/ui/empty'
import { Panel } from '@/components/ui/panel'
import { capitalised } from '@/lib/core/words'
import type { Page } from '@/lib/views/tower'
import type { WindDownView } from '@/lib/views/wind-down'
import { Report, StateBadge } from './report'
import { isUnderWay, useOpenWindDowns } from './use-wind-downs'
import { useScopeName } from './words'

const PAGE_ROWS = 10
const MOST_ROWS = 1000

function PastRow({ windDown }: { windDown: WindDownView }): ReactNode {
  const { id, terms, state, createdAt, recovered, summary } = windDown
  const scope = useScopeName(terms.strategy)
  const [open, setOpen] = useState(false)
  return (
    <li aria-label={`Wind-down ${id}`}>
      <button
        type="button"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
        className="group flex w-full items-center gap-2.5 px-3.5 py-2 text-left -outline-offset-2 hover:bg-raised/60"
      >
        <ChevronRight className="size-3.5 shrink-0 text-faint transition-transform group-aria-expanded:rotate-90" />
        <span className="min-w-0 flex-1">
          <span className="block truncate font-medium">{capitalised(scope)}</span>
          <span className="block truncate text-xs text-faint">
            {dayAndTime(createdAt)} · {terms.mode}
          </span>
        </span>
        {state !== 'called-off' && <span>{dollars(recovered)}</span>}
        <StateBadge windDown={windDown} />
      </button>
      {open && (
        <>
          <p className="px-3.5 pb-2.5 text-soft wrap-anywhere">{summary}</p>
          <Report windDown={windDown} />
        </>
      )}
    </li>
  )
}

export function PastPanel(): ReactNode {
  const desk = useDeskId()
  const [limit, setLimit] = useState(PAGE_ROWS)
  // One can end outside the desk, as its last liquidity closes. The open ones are polled, and so show that.
  const underWay = useOpenWindDowns().filter(isUnderWay).length
  const {
    data: page,
    error,
    isPlaceholderData,
  } = useQuery({
    queryKey: ['wind-downs', desk, 'past', limit, underWay],
    queryFn: () => read<Page<WindDownView>>('wind-downs', { desk, limit }),
    placeholderData: keepPreviousData,
  })
  const past = page?.data.filter((windDown) => !isUnderWay(windDown))
  return (
    <Panel title="Past wind-downs">
      {!past && <Pending error={error} />}
      {past?.length === 0 && (
        <Empty title="No wind-down has ended yet">
          Each one’s report stays here: what it recovered, and what it left.
        </Empty>
      )}
      <ul className="divide-y">
        {past?.map((windDown) => (
          <PastRow key={windDown.id} windDown={windDown} />
        ))}
      </ul>
      {page?.next && limit < MOST_ROWS && (
        <ShowMore disabled={isPlaceholderData} onClick={() => setLimit(limit + PAGE_ROWS)} />
      )}
    </Panel>
  )
}
