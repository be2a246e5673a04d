import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { type ReactNode, useId, useState } from 'react'
import { useMay } from '@/components/access/use-may'
import { ApiError, read } from '@/components/api/client'
import { useDeskId } from '@/components/desk/desk-context'
import { SideFooter } from '@/components/desk/side-footer'
import { Button } from '@/components/ui/button'
import { Caution } from '@/components/ui/caution'
import { Dialog } from '@/components/ui/dialog'
import { Pending } from '@/components/ui/empty'
import type { ReviewView } from '@/lib/views/pair-review'
import { Directions, Orientation, Risks, Tick } from './review-parts'
import { RulesTable } from './rules-table'
import { POLL_MS, type Reviewed, reviewOf, useReviewed, useSuggestions, useVerify } from './use-pairs'

/** An acknowledgement holds only for the rules and the orientation that were on show when it was given. */
function shownOf({ spread }: ReviewView): string {
  return JSON.stringify([spread.inverted, spread.markets.map(({ market, fingerprint }) => [market, fingerprint])])
}

/** A short market can close while its rules are being read. */
function Interrupted({ error, series }: { error: Error; series: string | null }): ReactNode {
  const [, review] = useReviewed()
  const next = useSuggestions().data?.find((suggestion) => series !== null && suggestion.series === series)
  return (
    <Caution>
      {error.message}{' '}
      {next && (
        <button type="button" className="rounded-xs link" onClick={() => review(reviewOf(next.spread))}>
          Compare the next two of these series
        </button>
      )}
    </Caution>
  )
}

function Review({ first, second, inverted }: Reviewed): ReactNode {
  const desk = useDeskId()
  const form = useId()
  const { operate } = useMay()
  const [, setReviewed] = useReviewed()
  const [accepted, setAccepted] = useState<string | null>(null)
  const [wholeSeries, setWholeSeries] = useState(true)
  const verify = useVerify()
  const {
    data: review,
    error,
    isPlaceholderData,
  } = useQuery({
    queryKey: ['pairs', desk, 'review', first, second, inverted],
    queryFn: () => read<ReviewView>('pairs/review', { desk, first, second, inverted: inverted?.toString() }),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => !(state.error instanceof ApiError && state.error.status === 404) && POLL_MS,
  })
  const close = (): void => setReviewed(null)
  const canVerify = operate && review?.pair === null
  const footer = (
    <SideFooter>
      {review?.pair && <span className="text-xs text-faint">This pair is verified.</span>}
      {!operate && review?.pair === null && <span className="text-xs text-faint">Only an operator can verify it.</span>}
      {canVerify && (
        <Button
          tone="primary"
          type="submit"
          form={form}
          disabled={verify.isPending || isPlaceholderData || error !== null}
        >
          Verify pair
        </Button>
      )}
    </SideFooter>
  )
  return (
    <Dialog
      place="wide side"
      title="Compare rules"
      description="Do these two markets ask the same question?"
      footer={footer}
      onClose={close}
    >
      {review ? (
        <form
          id={form}
          className="flex flex-col gap-4"
          onSubmit={(event) => {
            event.preventDefault()
            const scope = wholeSeries && review.whyNoSeries === null ? 'series' : 'markets'
            verify.mutate({ spread: review.spread, scope }, { onSuccess: close })
          }}
        >
          {error && <Interrupted error={error} series={review.series} />}
          <RulesTable review={review} />
          <Orientation review={review} onChange={(next) => setReviewed({ inverted: next })} />
          <Directions spread={review.spread} stale={error !== null} />
          <Risks review={review} />
          {canVerify && review.whyNoSeries === null && (
            <Tick checked={wholeSeries} onChange={setWholeSeries}>
              Also cover the later markets of both series, for as long as their rules stay the same.
            </Tick>
          )}
          {canVerify && (
            <Tick
              required
              checked={accepted === shownOf(review)}
              onChange={(on) => setAccepted(on ? shownOf(review) : null)}
            >
              I have read both markets’ rules, and accept that both legs can lose.
            </Tick>
          )}
          {verify.error && <Caution>{verify.error.message}</Caution>}
        </form>
      ) : (
        <Pending error={error} />
      )}
    </Dialog>
  )
}

export function ReviewOutlet(): ReactNode {
  const [reviewed] = useReviewed()
  return reviewed.first && reviewed.second && <Review {...reviewed} />
}
