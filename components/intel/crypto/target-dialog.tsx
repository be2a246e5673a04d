import { type ReactNode, useState } from 'react'
import { EnabledIf } from '@/components/access/gates'
import { marketPath } from '@/components/browse/use-source'
import { DeskLink } from '@/components/desk/desk-link'
import { SideFooter } from '@/components/desk/side-footer'
import { cents, percent } from '@/components/format/numbers'
import { dayAndTime } from '@/components/format/time'
import { Badge } from '@/components/ui/badge'
import { Button, buttonClass } from '@/components/ui/button'
import { Caution } from '@/components/ui/caution'
import { Dialog } from '@/components/ui/dialog'
import { notifyFailure } from '@/components/ui/notify'
import { Stat } from '@/components/ui/stat'
import type { TargetView } from '@/lib/views/crypto'
import { CorrectDialog } from './correct-dialog'
import { Changes, chanceText, distanceText, Figure, FlagBadge, level, readingText } from './figures'
import { TargetChart } from './target-chart'
import { useCorrect, useHide, useRemove } from './use-crypto'

const STATS = 'grid grid-cols-3 gap-3'
const NOTE = 'text-xs text-faint wrap-anywhere'

function dated(t: number): string {
  return dayAndTime(t).replace(/,(.*):\d\d$/, `, ${new Date(t).getFullYear()},$1`)
}

function Part({ title, beside, children }: { title: string; beside?: ReactNode; children: ReactNode }): ReactNode {
  return (
    <section aria-label={title} className="flex flex-col gap-2 py-3.5 first:pt-0">
      <div className="flex items-center gap-2">
        <h3 className="font-semibold">{title}</h3>
        {beside}
      </div>
      {children}
    </section>
  )
}

function ReadingPart({ target, onClose }: Omit<TargetDialogProps, 'oddsAt'>): ReactNode {
  const { reading, problems, corrected, added, hidden } = target
  const [correcting, setCorrecting] = useState(false)
  const [correct, hide, remove] = [useCorrect(target), useHide(target), useRemove(target)]
  return (
    <Part title="Reading" beside={corrected && <Badge tone="accent">Corrected</Badge>}>
      {problems.length > 0 ? (
        <Caution>{problems.join(' ')} Nothing is guessed, so correct the reading to get figures.</Caution>
      ) : (
        <p>
          {readingText(reading)}
          <span className={`block ${NOTE}`}>
            {reading.startsAt !== null && `From ${dated(reading.startsAt)}. `}
            {reading.endsAt !== null && `Ends ${dated(reading.endsAt)}.`}
          </span>
        </p>
      )}
      <div className="flex flex-wrap gap-2">
        <EnabledIf may="operate">
          <Button size="small" onClick={() => setCorrecting(true)}>
            Correct
          </Button>
          {corrected && (
            <Button
              size="small"
              disabled={correct.isPending}
              onClick={() => correct.mutate(null, { onError: notifyFailure })}
            >
              Remove correction
            </Button>
          )}
          <Button size="small" disabled={hide.isPending} onClick={() => hide.mutate(!hidden, { onSuccess: onClose })}>
            {hidden ? 'Show again' : 'Hide'}
          </Button>
          {added && (
            <Button
              size="small"
              disabled={remove.isPending}
              onClick={() => remove.mutate(undefined, { onSuccess: onClose })}
            >
              Stop following
            </Button>
          )}
        </EnabledIf>
        <DeskLink
          path={marketPath(target.id)}
          query={{ source: 'polymarket' }}
          className={buttonClass('quiet', 'small')}
        >
          Rules and order book
        </DeskLink>
      </div>
      {correcting && <CorrectDialog target={target} onClose={() => setCorrecting(false)} />}
    </Part>
  )
}

interface TargetDialogProps {
  target: TargetView
  oddsAt: number | null
  onClose: () => void
}

export function TargetDialog({ target, oddsAt, onClose }: TargetDialogProps): ReactNode {
  const { odds, oddsStale, price, priceStale, distance, model, heuristic, momentum, status, winner } = target
  return (
    <Dialog
      place="side"
      title={target.question}
      description={`Polymarket · ${winner ? `resolved ${winner}` : status}`}
      footer={<SideFooter />}
      onClose={onClose}
    >
      <div className="divide-y">
        <ReadingPart target={target} onClose={onClose} />
        <Part title="Now">
          <div className={STATS}>
            <Stat label="Odds" stale={oddsStale}>
              <Figure value={odds} format={(share) => cents(share, 1)} />
            </Stat>
            <Stat label="Price" stale={priceStale}>
              <Figure value={price} format={level} />
            </Stat>
            <Stat label="Distance" stale={priceStale}>
              <Figure value={distance} format={distanceText} />
            </Stat>
          </div>
          <p className="flex flex-wrap gap-x-4 text-xs">
            <Changes changes={target.changes} />
          </p>
          {target.wideSpread && (
            <Caution>The spread is over 10¢, so these odds say little, and raise no alert.</Caution>
          )}
        </Part>
        <Part title="Chance from volatility" beside={model.touched && <Badge tone="accent">Touched</Badge>}>
          {!model.touched && (
            <div className={STATS}>
              {(['touch', 'finish'] as const).map((kind) => (
                <Stat
                  key={kind}
                  label={kind === 'touch' ? 'To touch' : 'To finish'}
                  className={kind === target.reading.kind ? undefined : 'text-faint'}
                >
                  <Figure value={model[kind]} format={chanceText} />
                  {kind === target.reading.kind && <span className="text-xs font-normal text-accent">asked</span>}
                </Stat>
              ))}
              <Stat label="Volatility" hint="Over a year">
                <Figure value={model.volatility} format={percent} />
              </Stat>
            </div>
          )}
          <p className={NOTE}>
            {model.note} {model.volatility !== null && 'A random walk understates large moves.'}
          </p>
        </Part>
        <Part title="Heuristic flag" beside={<FlagBadge target={target} />}>
          {heuristic.score !== null && (
            <p className="text-soft">
              A score of {percent(heuristic.score)}, from the distance, a momentum of {momentum} of 3, and sentiment.
              Odds more than ten points away are flagged.
            </p>
          )}
          <p className={NOTE}>{heuristic.note} The flag is uncalibrated, and ignores time and volatility.</p>
        </Part>
        <Part title="History">
          <TargetChart market={target.id} oddsAt={oddsAt} />
        </Part>
      </div>
    </Dialog>
  )
}
