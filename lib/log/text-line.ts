import { inspect } from 'node:util'

interface LoggedError {
  readonly stack?: string
  readonly cause?: LoggedError
}

interface Entry {
  readonly time: string
  readonly level: string
  readonly msg: string
  readonly error?: LoggedError
  readonly [field: string]: unknown
}

/** Outside text must not move the cursor, nor pass for a line of its own. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (sign) => inspect(sign).slice(1, -1)).replaceAll('\n', '\n    ')
}

function traceOf(error: LoggedError): string {
  return `${error.stack ?? JSON.stringify(error)}${error.cause ? `\nCaused by ${traceOf(error.cause)}` : ''}`
}

/** One of the logger's JSON lines, for a person at a terminal. */
export function textLine(json: string): string {
  const { time, level, msg, error, pid, hostname, source, ...fields } = JSON.parse(json) as Entry
  const pairs = Object.entries(fields).map(
    ([name, value]) =>
      `${name}=${typeof value === 'string' && /^[\w.:/-]+$/.test(value) ? value : JSON.stringify(value)}`,
  )
  const clock = new Date(time).toTimeString().slice(0, 8)
  const line = `${clock} ${level.toUpperCase().padEnd(5)} ${[msg, pairs.join(' ')].filter(Boolean).join('  ')}`
  return `${printable(error ? `${line}\n${traceOf(error)}` : line)}\n`
}
