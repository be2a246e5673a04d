import { useQuery } from '@tanstack/react-query'
import { Download } from 'lucide-react'
import type { ReactNode } from 'react'
import { apiUrl, read } from '@/components/api/client'
import { SideFooter } from '@/components/desk/side-footer'
import { coinPrice, decimal } from '@/components/format/numbers'
import { dayAndTime } from '@/components/format/time'
import { buttonClass } from '@/components/ui/button'
import { Caution } from '@/components/ui/caution'
import { Dialog } from '@/components/ui/dialog'
import { Pending } from '@/components/ui/empty'
import { Stat } from '@/components/ui/stat'
import { TwoLines } from '@/components/ui/table'
import { venueName } from '@/lib/core/venues'
import { counted, inBytes, inTime } from '@/lib/core/words'
import type { TapeReport, TapeView } from '@/lib/views/tapes'
import { describeSpan, tapePath } from './use-tapes'

const TIMEOUT_MS = 600_000

function Findings({ title, count, rows }: { title: string; count: number; rows: [string, string][] }): ReactNode {
  return (
    <section aria-label={title} className="min-w-0">
      <h3 className="caption mb-1">
        {title}: {count === 0 ? 'none' : decimal(count)}
        {count > rows.length && `, of which the first ${decimal(rows.length)}`}
      </h3>
      <ul className="divide-y">
        {rows.map(([text, below], index) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: the list never changes, and two faults may read the same
          <li key={index} title={text} className="py-1.5">
            <TwoLines below={below}>{text}</TwoLines>
          </li>
        ))}
      </ul>
    </section>
  )
}

function Report({ report }: { report: TapeReport }): ReactNode {
  const { counts, markets, gaps, faults } = report
  const some = (count: number): string => (count === 0 ? 'None' : decimal(count))
  const stats = {
    Events: decimal(report.events),
    Depth: report.depth ? `${report.levels} ${report.levels === 1 ? 'level' : 'levels'}` : 'Assumed',
    'Book frames': some(counts.frames),
    Trades: some(counts.prints),
    'Spot prices': some(counts.spot),
    'Reference prices': some(counts.reference),
    Strikes: `${counts.strikes} of ${markets.count}`,
    Winners: `${counts.winners} of ${markets.count}`,
  }
  return (
    <div className="grid gap-5">
      <div className="grid grid-cols-2 gap-3 sm:grid-cols-4">
        {Object.entries(stats).map(([label, value]) => (
          <Stat key={label} label={label}>
            {value}
          </Stat>
        ))}
      </div>
      {report.warnings.map((warning) => (
        <Caution key={warning}>{warning}</Caution>
      ))}
      <Findings
        title="Venues"
        count={report.venues.length}
        rows={report.venues.map((seen) => [
          venueName(seen.venue),
          `${counted(seen.markets, 'market')} · ${counted(seen.frames, 'book frame')}`,
        ])}
      />
      <Findings
        title="Gaps"
        count={gaps.count}
        rows={gaps.first.map(({ missing, from, to }) => [`No ${missing} for ${inTime(to - from)}`, dayAndTime(from)])}
      />
      <Findings
        title="Faults"
        count={faults.count}
        rows={faults.first.map(({ t, role, detail }) => [detail, `${dayAndTime(t)} · ${role}`])}
      />
      <Findings
        title="Markets"
        count={markets.count}
        rows={markets.first.map(({ venue, id, question, opensAt, strike, resolved, winner }) => [
          question || id,
          [
            ...(report.venues.length > 1 ? [venueName(venue)] : []),
            dayAndTime(opensAt),
            ...(strike === null ? [] : [`strike ${coinPrice(strike)}`]),
            resolved ? (winner === null ? 'voided' : `${winner} won`) : 'no result',
          ].join(' · '),
        ])}
      />
    </div>
  )
}

export function InspectDialog({ tape, onClose }: { tape: TapeView; onClose: () => void }): ReactNode {
  const { data: report, error } = useQuery({
    queryKey: ['tape-report', tape.id],
    queryFn: () => read<TapeReport>(tapePath(tape.id), {}, TIMEOUT_MS),
    gcTime: 0,
    staleTime: Number.POSITIVE_INFINITY,
  })
  const download = (
    <a download href={apiUrl(`${tapePath(tape.id)}/download`)} className={buttonClass()}>
      <Download />
      Download
    </a>
  )
  const about = [describeSpan(tape), inBytes(tape.bytes), ...(tape.origin === 'simulated' ? ['simulated'] : [])]
  return (
    <Dialog
      place="side"
      title={tape.title}
      description={about.join(' · ')}
      footer={<SideFooter>{download}</SideFooter>}
      onClose={onClose}
    >
      {report ? <Report report={report} /> : <Pending error={error} />}
    </Dialog>
  )
}
