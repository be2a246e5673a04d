import { TowerError } from '@/lib/core/errors'
import type { Host } from '@/lib/engine/host/host'
import { type Answer, type CallInput, type CallName, type CallOutput, unwrap } from '@/lib/engine/host/protocol'
import { ask, FOR_A_VIEW } from './ask'

export interface Call<Name extends CallName> {
  readonly name: Name
  readonly input: CallInput<Name>
}

/** The processes that run desks, this one first. */
export function engines({ process, placement }: Host): string[] {
  return [process, ...placement.peers].filter(({ role }) => role !== 'pages').map(({ id }) => id)
}

/** Those too that only keep a desk, or have died with one. */
export function holders(host: Host): string[] {
  const { placement, process } = host
  return [
    ...new Set([process.id, ...engines(host), ...placement.deskIds.flatMap((id) => placement.holderOf(id) ?? [])]),
  ]
}

function noEngine({ store }: Host): TowerError {
  const message = 'No process that runs desks answers, so nothing was done. Start one with the role “all” or “desks”.'
  return store.up ? new TowerError('unavailable', 'ENGINE_UNAVAILABLE', message) : store.unavailable
}

/** The parts of those that answer in time. */
export async function gather<Name extends CallName>(
  host: Host,
  call: Call<Name>,
): Promise<{ process: string; part: CallOutput<Name> }[]> {
  const parts = holders(host).map(async (process) => {
    const answer = await ask(host, process, call, FOR_A_VIEW)
    return answer && 'value' in answer ? [{ process, part: answer.value }] : []
  })
  return (await Promise.all(parts)).flat()
}

/** Asks one engine after another, until one gives an answer that `settles` it. Failing that, the first answer counts. */
export async function askInTurn<Name extends CallName>(
  host: Host,
  call: Call<Name>,
  settles: (answer: Answer<CallOutput<Name>>) => boolean = () => true,
  processes: readonly string[] = engines(host),
): Promise<CallOutput<Name>> {
  const answers: Answer<CallOutput<Name>>[] = []
  for (const process of processes) {
    const answer = await ask(host, process, call)
    if (answer && settles(answer)) return unwrap(answer)
    if (answer) answers.push(answer)
  }
  const best = answers.find((answer) => 'value' in answer) ?? answers[0]
  if (!best) throw noEngine(host)
  return unwrap(best)
}

/** For a ticket, quote or step, which is in the memory of the one process that gave it out. */
export async function seek<Name extends CallName>(host: Host, call: Call<Name>): Promise<CallOutput<Name>> {
  const answers = await Promise.all(holders(host).map((process) => ask(host, process, call)))
  const given = answers.filter((answer) => answer !== null)
  const found = given.find((answer) => 'value' in answer || answer.failure.kind !== 'not-found') ?? given[0]
  if (!found) throw noEngine(host)
  return unwrap(found)
}
