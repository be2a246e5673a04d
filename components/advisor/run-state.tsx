import { History, LoaderCircle, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { DeskLink } from '@/components/desk/desk-link'
import { dayAndTime } from '@/components/format/time'
import { runPath } from '@/components/lab/use-runs'
import { Banner } from '@/components/ui/banner'
import { Button } from '@/components/ui/button'
import { Panel } from '@/components/ui/panel'
import type { AdvisorRunView } from '@/lib/views/advisor'

interface RunStateProps {
  run: AdvisorRunView
  isEarlier: boolean
  onLatest: () => void
}

/** Shows nothing for the latest run, once that is done. */
export function RunState({ run, isEarlier, onLatest }: RunStateProps): ReactNode {
  const back = (
    <Button size="small" onClick={onLatest}>
      Show the latest
    </Button>
  )
  return (
    <>
      {isEarlier && (
        <Banner calm icon={History} title="An earlier review," aside={back}>
          of {dayAndTime(run.startedAt)}.
        </Banner>
      )}
      {run.status === 'failed' && (
        <Banner icon={TriangleAlert} title="The run failed, and changed nothing.">
          {run.error}
        </Banner>
      )}
      {run.status === 'running' && (
        <div role="status" className="flex items-center gap-3 rounded-lg border border-accent/30 bg-accent/6 p-3.5">
          <LoaderCircle className="size-5 shrink-0 animate-spin text-accent" />
          <p className="min-w-0 text-xs text-faint wrap-anywhere">
            <strong className="block text-sm font-medium text-ink">{run.stage}…</strong>
            The tests run in the lab, behind your own. They go on if you leave this page.
          </p>
        </div>
      )}
    </>
  )
}

export function RunNotes({ run: { status, notes, proposals } }: { run: AdvisorRunView }): ReactNode {
  if (status !== 'done' || (notes.length === 0 && proposals.length > 0)) return null
  return (
    <Panel title={proposals.length > 0 ? 'Not proposed' : 'Nothing to propose'}>
      <ul className="divide-y text-soft wrap-anywhere">
        {notes.map(({ text, sweep }) => (
          <li key={text} className="px-3.5 py-2">
            {text}{' '}
            {sweep && (
              <DeskLink path={`/${runPath(sweep)}`} className="whitespace-nowrap link">
                See the sweep
              </DeskLink>
            )}
          </li>
        ))}
        {notes.length === 0 && (
          <li className="px-3.5 py-2">No strategy that is switched on has a parameter that the advisor may tune.</li>
        )}
      </ul>
    </Panel>
  )
}
