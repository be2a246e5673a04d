import type { ReactNode } from 'react'
import { Scroller } from '@/components/ui/scroller'

export interface SideRow {
  readonly id: string
  readonly label: ReactNode
  /** One for each run. */
  readonly cells: readonly ReactNode[]
}

interface SideBySideProps {
  label: string
  heads: readonly { id: string; head: ReactNode }[]
  rows: readonly SideRow[]
}

/** A column for each run. It scrolls by itself where they do not all fit. */
export function SideBySide({ label, heads, rows }: SideBySideProps): ReactNode {
  return (
    <Scroller className="relative">
      <table aria-label={label} style={{ minWidth: `${6.5 + heads.length * 7}rem` }} className="w-full table-fixed">
        <thead>
          <tr>
            <td className="w-26 @lg:w-44" />
            {heads.map(({ id, head }) => (
              <th
                key={id}
                scope="col"
                className="px-2 py-2 text-right align-bottom font-medium wrap-anywhere last:pr-3.5"
              >
                {head}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={row.id} className="border-t">
              <th scope="row" className="py-1.5 pl-3.5 text-left font-normal text-soft">
                {row.label}
              </th>
              {heads.map(({ id }, index) => (
                <td key={id} className="px-2 py-1.5 text-right wrap-anywhere last:pr-3.5">
                  {row.cells[index]}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  )
}
