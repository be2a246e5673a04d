import type { ReactNode } from 'react'
import { dayAndTime } from '@/components/format/time'

export function TimeTip({ t, rows }: { t: number; rows: readonly [string, ReactNode][] }): ReactNode {
  return (
    <>
      <p className="mb-1 min-w-35 text-faint">{dayAndTime(t)}</p>
      {rows.map(([label, value]) => (
        <p key={label} className="flex justify-between gap-4 leading-5">
          <span className="max-w-48 truncate text-soft">{label}</span>
          <span className="font-medium">{value}</span>
        </p>
      ))}
    </>
  )
}
