import type { ReactNode } from 'react'
import { dollars, percent, signed } from '@/components/format/numbers'
import { age } from '@/components/format/time'
import { Badge } from '@/components/ui/badge'
import { Empty } from '@/components/ui/empty'
import { Panel } from '@/components/ui/panel'
import { type Column, Table, TwoLines } from '@/components/ui/table'
import type { ChartView, HeadlineView, MacroDecisionView, OddsView } from '@/lib/views/macro'

const INTERVALS = { '1h': 'hourly', '1d': 'daily' }
const vote = (value: number): string => signed(value, 1)

const CHART_COLUMNS: readonly Column<ChartView>[] = [
  {
    header: 'Chart',
    cell: ({ name, interval, close, source }) => (
      <TwoLines below={`${dollars(close, close < 100 ? 2 : 0)} · ${source}`}>
        {name}, {INTERVALS[interval]}
      </TwoLines>
    ),
  },
  { header: 'Trend', cell: ({ trend }) => vote(trend), width: 'w-14', right: true },
  { header: 'Swings', cell: ({ structure }) => vote(structure), width: 'w-16', right: true },
  { header: 'RSI', cell: ({ rsi }) => rsi, width: 'w-11', right: true },
  { header: 'ADX', cell: ({ adx }) => adx, width: 'w-12', right: true, from: 'medium' },
  { header: 'Points', cell: ({ points }) => <b className="font-medium">{vote(points)}</b>, width: 'w-18', right: true },
]

interface ItemsProps<Item> {
  title: string
  items: readonly Item[]
  factsOf: (item: Item) => string
  empty: string
}

function Items<Item extends HeadlineView | OddsView>({ title, items, factsOf, empty }: ItemsProps<Item>): ReactNode {
  return (
    <Panel title={title} beside={<Badge>Model-labelled</Badge>}>
      {items.length === 0 && <Empty title="Nothing counted">{empty}</Empty>}
      {/* It scrolls, and may hold no link for the keyboard to reach. */}
      <ul tabIndex={items.length > 0 ? 0 : -1} className="max-h-80 divide-y overflow-y-auto -outline-offset-2">
        {items.map((item) => (
          <li key={item.id} className="flex gap-3 px-3.5 py-2">
            <div className="min-w-0 flex-1 wrap-anywhere">
              {'url' in item && item.url ? (
                <a
                  href={item.url}
                  target="_blank"
                  rel="noreferrer nofollow"
                  className="hover:text-accent hover:underline"
                >
                  {item.text}
                </a>
              ) : (
                item.text
              )}
              <p className="text-xs text-faint">
                {factsOf(item)} · {item.implication}
              </p>
            </div>
            <span className="font-medium">{vote(item.points)}</span>
          </li>
        ))}
      </ul>
    </Panel>
  )
}

export function EvidencePanels({ latest, refused }: { latest: MacroDecisionView; refused: string[] }): ReactNode {
  const { charts, headlines, odds } = latest.evidence
  const whyEmpty = (name: string): string => latest.parts.find(({ part }) => part === name)?.summary ?? ''
  return (
    <div className="grid grid-cols-1 gap-3 lg:grid-cols-3">
      <Panel title="Charts">
        {charts.length === 0 ? (
          <Empty title="Nothing counted">{whyEmpty('chart')}</Empty>
        ) : (
          <Table
            label="Charts"
            columns={CHART_COLUMNS}
            rows={charts.map((chart) => ({ id: chart.name + chart.interval, ...chart }))}
          />
        )}
        {refused.length > 0 && (
          <p className="mt-auto border-t px-3.5 py-2 text-xs text-faint">
            Not in your Finnhub plan, and left out: {refused.join(', ')}.
          </p>
        )}
      </Panel>
      <Items
        title="News"
        items={headlines}
        factsOf={({ source, at }) => `${source}, ${age(latest.at - at)} old`}
        empty={whyEmpty('news')}
      />
      <Items
        title="Macro odds"
        items={odds}
        factsOf={({ chance, dayChange }) => `${percent(chance)} yes, ${signed(dayChange * 100, 0)} in a day`}
        empty={whyEmpty('odds')}
      />
    </div>
  )
}
