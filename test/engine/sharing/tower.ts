import { onTestFinished } from 'vitest'
import type { CallInput, CallName, CallOutput, HostSettings } from '@/lib/engine/host/protocol'
import { route } from '@/lib/engine/host/sharing/route'
import { makeHost, query } from '@/test/engine/host/engine'

/** Leases that never run out by themselves, so that a busy machine moves no desk. */
export const leaseTiming = { lookMs: 100, sendMs: 600, leaseMs: 600_000, graceMs: 200 }

/** An engine on this thread, with the calls that its pages would make. */
export async function join(url: string, name: string, more: Partial<HostSettings> = {}) {
  const host = makeHost(url, { name, leaseTiming, ...more })
  onTestFinished(() => host.stop())
  const { openedDesk } = await host.open()
  const call = async <Name extends CallName>(name: Name, input: CallInput<Name>) =>
    (await route(host, { name, input })) as CallOutput<Name>
  return { host, call, openedDesk }
}

/** Does what time would do to a silent process's leases, once it may no longer send. */
export async function runOut(url: string, name: string) {
  const its = `holder = (select id from processes where name = '${name}')`
  const [left] = await query(
    url,
    `select extract(epoch from max(quiet_at) - now()) as seconds from leases where ${its}`,
  )
  await query(url, `select pg_sleep(${left?.seconds}); update leases set expires_at = now() where ${its}`)
}

/** The name of the process that runs a desk. */
export async function runnerOf(url: string, desk: string) {
  const rows = await query(
    url,
    `select processes.name from leases join processes on id = holder where leases.name = 'desk:${desk}' and runs`,
  )
  return rows[0]?.name
}
