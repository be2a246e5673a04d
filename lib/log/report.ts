export const LOG_LEVELS = ['debug', 'info', 'warn', 'error'] as const
export type LogLevel = (typeof LOG_LEVELS)[number]

/** What a line is about. Each entry but `level` becomes a field. From another thread, plain data only. */
export interface About {
  readonly level?: LogLevel
  readonly desk?: string
  readonly order?: string
  readonly error?: unknown
  readonly [field: string]: unknown
}

/** Writes a line to the log. Code is handed one, so that only the entry of a process loads the logger. */
export type Report = (line: string, about?: About) => void

export function withDefaults(report: Report, defaults: About): Report {
  return (line, about) => report(line, { ...defaults, ...about })
}
