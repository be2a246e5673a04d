import type { ReactNode } from 'react'
import { DeskLink } from '@/components/desk/desk-link'
import { Pending } from '@/components/ui/empty'
import { Panel } from '@/components/ui/panel'
import { curvesOf, figureRows, warningsOf } from '../compare/comparison'
import { SideBySide } from '../compare/side-by-side'
import { Equity } from '../equity'
import { Finding } from '../finding'
import { Stopped } from '../no-result'
import { Progress } from '../progress'
import { isWaiting, runPath } from '../use-runs'
import { Warnings } from '../warnings'
import { CHANGE_WORDS, describePeriod } from '../words'
import type { TestState } from './use-test'

const NAMES = ['As it is', 'With the change']

export function TestResult({ runs, comparison, error }: TestState): ReactNode {
  const stopped = runs.find(({ status }) => status === 'failed' || status === 'cancelled')
  if (stopped) return <Stopped run={stopped} />
  if (!error && runs.some(isWaiting)) return <Progress runs={runs} />
  if (!comparison) return <Pending error={error} />
  const confidence = comparison.against[1]
  const [first] = comparison.runs
  const report = first?.report
  const heads = runs.map(({ id }, index) => ({
    id,
    head: (
      <DeskLink path={`/${runPath(id)}`} title="Open its report" className="rounded-xs link">
        {NAMES[index]}
      </DeskLink>
    ),
  }))
  return (
    <>
      <Warnings of={warningsOf(comparison, NAMES)} />
      {confidence && first && (
        <Finding settings={first.settings} label="What the change made" confidence={confidence} words={CHANGE_WORDS} />
      )}
      <Panel
        title="Before and after"
        actions={report && <p className="text-xs text-faint">{describePeriod(report)}</p>}
      >
        <Equity curves={curvesOf(comparison, NAMES)} className="h-48" />
        <SideBySide label="Figures" heads={heads} rows={figureRows(comparison)} />
      </Panel>
    </>
  )
}
