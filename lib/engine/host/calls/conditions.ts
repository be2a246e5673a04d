import type { Condition, Incident } from '@/lib/core/alert'
import type { Host } from '@/lib/engine/host/host'
import type { HostedDesk } from '@/lib/engine/host/hosted-desk'
import { conditionsOf, incidentsOf } from '@/lib/engine/views/conditions'
import type { DeskView } from '@/lib/views/tower'
import { viewDesk } from './views'

export interface Conditions {
  readonly databaseUp: boolean
  /** Those that are not archived. */
  readonly desks: readonly { desk: DeskView; standing: Condition[]; incidents: Incident[] }[]
}

/** A takeover is over by then, and needs no alert. */
const UNATTENDED_MS = 15_000

function unattended(why: string): Condition {
  return {
    name: 'unattended',
    kind: 'halt',
    severity: 'urgent',
    title: 'No process runs the desk',
    body: `It trades nothing, exits included. ${why}`,
    link: '/',
    over: 'A process runs the desk again',
    afterMs: UNATTENDED_MS,
    calmMs: 0,
  }
}

export function conditionsAt(hosted: HostedDesk): Conditions['desks'] {
  const { desk, idle, record, hindrance } = hosted
  if (record.archived) return []
  const circumstances = { fault: record.fault, isRunning: !idle, isTape: record.origin.data === 'tape' }
  const standing = [...conditionsOf(desk, circumstances), ...(hindrance ? [unattended(hindrance)] : [])]
  return [{ desk: viewDesk(hosted), standing, incidents: incidentsOf(desk) }]
}

/** It changes nothing and looks at no book, so it can be asked each second. */
export function getConditions(host: Host, _: null): Conditions {
  return { databaseUp: host.databaseUp, desks: [...host.desks.values()].flatMap(conditionsAt) }
}
