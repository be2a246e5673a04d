import { setTimeout as sleep } from 'node:timers/promises'
import { deskNotFound, messageOf, TowerError } from '@/lib/core/errors'
import type { DeskPatch } from '@/lib/engine/host/calls/desks'
import { viewDesk, viewTower } from '@/lib/engine/host/calls/views'
import type { Host } from '@/lib/engine/host/host'
import type { HostedDesk } from '@/lib/engine/host/hosted-desk'
import { type CallName, unwrap } from '@/lib/engine/host/protocol'
import { ask, carryOut, deskOf, FOR_A_COMMAND, FOR_A_HALT, FOR_A_VIEW } from './ask'
import { type Request, UNANSWERED } from './exchange'
import { isTowerWide, TOWER_WIDE } from './tower-wide'

/** How long a call looks for its desk's process. An order must not outlive its price; Halt waits out a takeover. */
const SEARCH_MS = 3000
const HALT_SEARCH_MS = 20_000
const PAUSE_MS = 100

/** What can be shown of a desk from its last commit. */
const STORED_VIEWS: Partial<Record<CallName, (standIn: HostedDesk) => unknown>> = {
  getDesk: viewDesk,
  getTower: viewTower,
  getConfig: ({ desk }) => desk.config,
}

function isHalt({ name, input }: Request): boolean {
  return name === 'changeDesk' && (input as { patch: DeskPatch }).patch.state === 'halted'
}

async function requireKnown({ placement }: Host, desk: string): Promise<void> {
  // Another process may have made it a moment ago.
  if (!placement.deskIds.includes(desk) && placement.peers.length > 0) await placement.refresh()
  if (!placement.deskIds.includes(desk)) throw deskNotFound(desk)
}

/** A call is made again only where it is certain that nothing was done, or where twice does no harm. */
async function toHolder(host: Host, desk: string, request: Request): Promise<unknown> {
  const { placement, store, signal } = host
  await requireKnown(host, desk)
  if (request.name === 'checkDesk') return null
  const storedView = STORED_VIEWS[request.name]
  const deadline = performance.now() + (isHalt(request) ? HALT_SEARCH_MS : storedView ? 0 : SEARCH_MS)
  const patience = isHalt(request) ? FOR_A_HALT : storedView ? FOR_A_VIEW : FOR_A_COMMAND
  let wasTaken = false
  for (let asked: string | null = null, isFirst = true; ; isFirst = false) {
    const holder = placement.holderOf(desk)
    if (!isFirst && holder === asked) {
      if (performance.now() >= deadline) break
      await sleep(PAUSE_MS)
    }
    asked = holder
    signal.throwIfAborted()
    const answer = holder === null ? null : await ask(host, holder, request, patience)
    if (answer === UNANSWERED && patience !== FOR_A_COMMAND) wasTaken = true
    else if (answer) return unwrap(answer)
    if (!store.up) throw store.unavailable
    await placement.refresh()
  }
  if (storedView) return storedView(await host.standIns.of(desk))
  if (wasTaken) return unwrap(UNANSWERED)
  const message = `No process answers for desk ${desk}, so nothing was done. Another takes it over within 15 s, if one can.`
  throw new TowerError('unavailable', 'DESK_UNATTENDED', message)
}

/** Halting twice does no harm, so it follows a desk that has moved. */
async function halt(host: Host, desk: string, request: Request): Promise<unknown> {
  try {
    return await (host.has(desk) ? carryOut(host, request) : toHolder(host, desk, request))
  } catch (error) {
    if (error instanceof TowerError && error.code === 'DESK_MOVED') return toHolder(host, desk, request)
    throw error
  }
}

/** An operator's Halt that could not be stored must not be lost with the desk. */
export async function passOnHalt(host: Host, { record: { id: desk }, journal }: HostedDesk): Promise<void> {
  const [stored, latest] = [journal.stored.checkpoint.memory.risk, journal.latest.checkpoint.memory.risk]
  if (stored.state === 'halted' || latest.state !== 'halted' || latest.stateReason !== 'GOV_OPERATOR') return
  await halt(host, desk, { name: 'changeDesk', input: { desk, patch: { state: 'halted' } } }).catch((error) =>
    host.events.report(`Desk ${desk} was halted here, and that could not be passed on: ${messageOf(error)}`),
  )
}

/** Has a call carried out wherever it belongs. One for a desk of this process touches nothing else. */
export function route(host: Host, request: Request): unknown {
  const { name, input } = request
  const { placement, process } = host
  if (isTowerWide(name)) {
    const isAll = placement.peers.length === 0 && placement.deskIds.every((id) => host.has(id))
    return isAll && process.role !== 'pages'
      ? carryOut(host, request)
      : TOWER_WIDE[name](host, { name, input } as never)
  }
  const desk = deskOf(input) ?? ''
  if (isHalt(request)) return halt(host, desk, request)
  return host.has(desk) ? carryOut(host, request) : toHolder(host, desk, request)
}
