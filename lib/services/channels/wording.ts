import type { Notice, Stakes } from '@/lib/core/channel'
import { utcTime } from '@/lib/core/time'

export const STAKES_LABELS: Readonly<Record<Stakes, string>> = {
  real: 'Real money',
  paper: 'Paper, not real money',
  simulated: 'Simulated, not real money',
  replay: 'Replay, not real money',
}

/** What is at stake comes first, so that neither a notification's preview nor a cut can hide it. */
export function headline({ stakes, severity, title }: Notice): string {
  return `${stakes ? `[${STAKES_LABELS[stakes]}] ` : ''}${severity === 'urgent' ? 'Urgent: ' : ''}${title}`
}

/** `2026-01-05 12:00:00 UTC`. After an outage a message is late, so each says when it happened. */
export function inUtc(at: number): string {
  return `${utcTime(at)} UTC`
}

/** Null without a public address, and for a path that would lead away from it. */
export function linkOf({ link }: Notice, publicUrl: string | null): string | null {
  if (!link || !publicUrl || !URL.canParse(link, publicUrl)) return null
  const url = new URL(link, publicUrl)
  return url.origin === new URL(publicUrl).origin ? url.href : null
}

/** Without control characters, marks that turn text round, and halves of surrogate pairs, which services refuse. */
export function printable(text: string): string {
  return text
    .replace(/\r\n?/g, '\n')
    .replace(/\t/g, ' ')
    .replace(/(?![\n\u200D])[\p{Cc}\p{Cf}\p{Cs}\uFFFE\uFFFF]/gu, '')
}
