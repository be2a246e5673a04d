import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { read } from '@/components/api/client'
import { dayAndTime } from '@/components/format/time'
import { Badge } from '@/components/ui/badge'
import { Button } from '@/components/ui/button'
import { Empty, Pending } from '@/components/ui/empty'
import { Scroller } from '@/components/ui/scroller'
import { Segmented } from '@/components/ui/segmented'
import { CHANNEL_NAMES } from '@/lib/core/channel'
import { capitalised } from '@/lib/core/words'
import type { DeliveryView } from '@/lib/views/channels'
import type { Page } from '@/lib/views/tower'
import { REFRESH_MS, useChannelAction } from './use-channels'

const FIRST_ROWS = 5
const MOST_ROWS = 1000
const VIEWS = (['all', 'waiting', 'refused'] as const).map((value) => ({ value, label: capitalised(value) }))
const TONES = { waiting: 'plain', sent: 'accent', refused: 'warn', discarded: 'plain' } as const

function DeliveryRow({ delivery }: { delivery: DeliveryView }): ReactNode {
  const { id, channel, state, title, stakes, queuedAt, finishedAt, attempts, error } = delivery
  const { mutate, isPending } = useChannelAction()
  const facts = [
    CHANNEL_NAMES[channel],
    stakes,
    dayAndTime(finishedAt ?? queuedAt),
    attempts > 1 && `${attempts} tries`,
  ]
  return (
    <li aria-label={title} className="flex flex-wrap items-center gap-x-4 gap-y-2 px-4 py-2.5">
      <div className="min-w-0 flex-1 basis-48">
        <p className="flex items-center gap-2">
          <span title={title} className="truncate">
            {title}
          </span>
          <Badge tone={TONES[state]}>{capitalised(state)}</Badge>
        </p>
        <p className="mt-0.5 text-xs text-faint wrap-anywhere">{[...facts, error].filter(Boolean).join(' · ')}</p>
      </div>
      {state !== 'sent' && (
        <fieldset disabled={isPending} className="flex gap-2">
          {state !== 'waiting' && (
            <Button size="small" onClick={() => mutate({ method: 'POST', path: `deliveries/${id}/retry` })}>
              {state === 'refused' ? 'Retry' : 'Send after all'}
            </Button>
          )}
          {state !== 'discarded' && (
            <Button size="small" tone="quiet" onClick={() => mutate({ method: 'DELETE', path: `deliveries/${id}` })}>
              Discard
            </Button>
          )}
        </fieldset>
      )}
    </li>
  )
}

export function Outbox(): ReactNode {
  const [shown, show] = useState<(typeof VIEWS)[number]['value']>('all')
  const [limit, setLimit] = useState(FIRST_ROWS)
  const { data: page, error } = useQuery({
    queryKey: ['channels', 'deliveries', shown, limit],
    queryFn: () => read<Page<DeliveryView>>('deliveries', { state: shown === 'all' ? null : shown, limit }),
    placeholderData: keepPreviousData,
    refetchInterval: REFRESH_MS,
  })
  return (
    <article aria-label="Outbox" className="overflow-hidden rounded-lg border bg-panel">
      <div className="flex items-center justify-between border-b px-4 py-2">
        <h3 className="font-medium">Outbox</h3>
        <Segmented label="Deliveries" value={shown} options={VIEWS} onChange={show} />
      </div>
      {!page && <Pending error={error} />}
      {page?.data.length === 0 && (
        <Empty title={shown === 'all' ? 'Nothing to send yet' : `Nothing is ${shown}`}>
          Send a test to see that a channel works.
        </Empty>
      )}
      <Scroller className="max-h-120">
        <ol className="divide-y">
          {page?.data.map((delivery) => (
            <DeliveryRow key={delivery.id} delivery={delivery} />
          ))}
        </ol>
      </Scroller>
      {page?.next && limit < MOST_ROWS && (
        <div className="border-t px-2 py-1.5">
          <Button size="small" tone="quiet" onClick={() => setLimit(Math.min(MOST_ROWS, limit * 5))}>
            Show older deliveries
          </Button>
        </div>
      )}
    </article>
  )
}
