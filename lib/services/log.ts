import type { Report } from '@/lib/log/report'
import { shared } from './shared'

const slot = shared<{ report?: Report }>('log', () => ({}))

export function installLog(report: Report): void {
  slot.report = report
}

/** The tower's log. Where no command has opened one, lines go to the console. */
export const log: Report = (line, about) => {
  if (slot.report) slot.report(line, about)
  else console.error(line, ...(about?.error ? [about.error] : []))
}
