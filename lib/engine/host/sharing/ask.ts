import { CALLS } from '@/lib/engine/host/calls'
import type { Host } from '@/lib/engine/host/host'
import { type Answer, answerOf, type CallName, type CallOutput } from '@/lib/engine/host/protocol'
import type { Patience, Request } from './exchange'

export const FOR_A_COMMAND: Patience = { takenMs: 3000, answeredMs: 25_000 }
/** It is asked again, so it does not wait long for one answer. */
export const FOR_A_HALT: Patience = { takenMs: 3000, answeredMs: 5000 }
/** A list does not wait long for one process. Health must be in before its own 3 s are over. */
export const FOR_A_VIEW: Patience = { takenMs: 1500, answeredMs: 2000 }

export function deskOf(input: unknown): string | undefined {
  const desk = (input as { desk?: unknown } | null | undefined)?.desk
  return typeof desk === 'string' ? desk : undefined
}

export function carryOut(host: Host, { name, input }: Request): unknown {
  return CALLS[name](host, input as never)
}

/** Answers another process. Null when the call is not for this one, which then does nothing. */
export async function serve(host: Host, request: Request): Promise<Answer<unknown> | null> {
  const desk = deskOf(request.input)
  const isOurs = host.isOpen && !host.signal.aborted && (desk === undefined || host.has(desk))
  return isOurs && Object.hasOwn(CALLS, request.name) ? answerOf(() => carryOut(host, request)) : null
}

/** Asks one process, which may be this one. Null when it is certain that nothing was done. */
export async function ask<Name extends CallName>(
  host: Host,
  process: string,
  request: { readonly name: Name; readonly input: unknown },
  patience: Patience = FOR_A_COMMAND,
): Promise<Answer<CallOutput<Name>> | null> {
  if (!host.placement.answers(process)) return null
  const askedAt = performance.now()
  const answer = await (process === host.process.id
    ? serve(host, request)
    : host.exchange.ask(process, request, patience))
  if (!answer && performance.now() - askedAt >= patience.takenMs) host.placement.noteSilence(process)
  return answer as Answer<CallOutput<Name>> | null
}
