import { format } from 'node:util'
import pino from 'pino'
import { messageOf } from '@/lib/core/errors'
import type { Env } from '@/lib/core/settings'
import { KnownSecrets } from './known-secrets'
import { redact, redactText } from './redact'
import type { LogLevel, Report } from './report'
import { readLogSettings } from './settings'
import { textLine } from './text-line'

/** Lines wait in memory while a pipe's reader is stalled. Past this many bytes they are dropped, and counted. */
const LARGEST_BACKLOG = 4_000_000

interface Output {
  readonly isTTY?: boolean
  readonly writableLength: number
  write(text: string): unknown
}

/** The log of this process. Pages must not import it: Next keeps pino out of its bundle, behind a link that packing drops. */
export function openLog(source: string, env: Env = process.env, output: Output = process.stderr): Report {
  const settings = readLogSettings(env)
  const isText = settings.format === 'text' || (settings.format === 'auto' && output.isTTY === true)
  const known = new KnownSecrets(env)
  const logger = pino(
    { level: settings.level, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
    { write: (json) => void output.write(isText ? textLine(json) : json) },
  )
  let dropped = 0
  return (line, { level = 'info', ...about } = {}) => {
    if (!logger.isLevelEnabled(level)) return
    if (output.writableLength > LARGEST_BACKLOG) return void dropped++
    if (dropped > 0) logger.warn({ source, dropped }, 'Lines were dropped, because nothing was reading the log')
    dropped = 0
    known.learn()
    logger[level]({ source, ...(redact(about, known) as object) }, redactText(line, known))
  }
}

/** Sends to the log what libraries print, and a fault that would end the process with a bare stack. */
export function captureStrays(report: Report): void {
  const into =
    (level: LogLevel) =>
    (...parts: unknown[]): void => {
      const error = parts.find((part) => part instanceof Error)
      // An error's other properties may hold a whole request.
      const line = format(...parts.map((part) => (part instanceof Error ? part.name : part))).trim()
      if (line) report(line, { level, error })
    }
  const [debug, info, warn, error] = [into('debug'), into('info'), into('warn'), into('error')]
  Object.assign(console, { debug, log: info, info, warn, error })
  process.on('uncaughtException', (fault) => {
    // Next has a listener of its own, which prints the fault and carries on.
    if (process.listenerCount('uncaughtException') > 1) return
    report(`A fault ended the process: ${messageOf(fault)}`, { level: 'error', error: fault })
    process.exit(1)
  })
}
