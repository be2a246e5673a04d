import type { ReactNode } from 'react'
import { decimal, dollars, percent } from '@/components/format/numbers'
import { Pnl } from '@/components/ui/pnl'
import type { ReportView } from '@/lib/views/lab'
import { signedPercent } from './words'

/** A report gives its shares in hundredths. */
const inPercent = (value: number | null, digits: number): string =>
  value === null ? '–' : percent(value / 100, digits)

export interface Figure {
  readonly label: string
  readonly value: (report: ReportView) => ReactNode
  /** A second figure, or what the first one means. */
  readonly note: (report: ReportView) => string
}

/** A backtest's headline figures, for its report and for comparisons. */
export const FIGURES: readonly Figure[] = [
  {
    label: 'After fees',
    value: ({ pnl }) => <Pnl value={pnl} />,
    note: ({ returnPercent }) => `${signedPercent(returnPercent)} return`,
  },
  {
    label: 'Before fees',
    value: ({ pnlBeforeFees }) => <Pnl value={pnlBeforeFees} />,
    note: ({ returnBeforeFeesPercent }) => `${signedPercent(returnBeforeFeesPercent)} return`,
  },
  { label: 'Fees', value: ({ fees }) => dollars(fees), note: ({ fills }) => `On ${decimal(fills)} fills` },
  {
    label: 'Trades',
    value: ({ trades }) => decimal(trades),
    note: ({ markets }) => `In ${decimal(markets.traded)} of ${decimal(markets.seen)} markets`,
  },
  {
    label: 'Win rate',
    value: ({ winRatePercent }) => inPercent(winRatePercent, 1),
    note: ({ wins }) => `${decimal(wins)} won`,
  },
  {
    label: 'Profit factor',
    value: ({ profitFactor }) => (profitFactor === null ? '–' : decimal(profitFactor, 2, 2)),
    note: ({ profitFactor }) => (profitFactor === null ? 'No trade lost' : 'Dollars won ÷ lost'),
  },
  {
    label: 'Drawdown',
    value: ({ drawdown }) => dollars(drawdown.amount),
    note: ({ drawdown }) => `${inPercent(drawdown.percent, 2)} from a peak`,
  },
  {
    label: 'Exposure',
    value: ({ exposure }) => dollars(exposure.average),
    note: ({ exposure }) => `Average; peak ${dollars(exposure.peak)}`,
  },
  {
    label: 'Time invested',
    value: ({ exposure }) => inPercent(exposure.timePercent, 0),
    note: () => 'With any position',
  },
]
