import { quote } from '@/lib/core/errors'
import { PROCESS_ROLES, type ProcessRole } from '@/lib/core/process-role'
import { type Env, invalidSetting } from '@/lib/core/settings'

const LONGEST_NAME = 60

export interface ProcessSettings {
  readonly role: ProcessRole
  /** Undefined for the default, which is the machine's name and the port. */
  readonly name: string | undefined
}

export function readProcessSettings(flags: { role?: string; tape?: string }, env: Env): ProcessSettings {
  const given = flags.role ?? (env.TOWER_ROLE?.trim() || 'all')
  const source = flags.role === undefined ? 'TOWER_ROLE' : '--role'
  const role = PROCESS_ROLES.find((known) => known === given.trim().toLowerCase())
  if (!role) throw invalidSetting(`${source} must be all, pages or desks, not ${quote(given)}.`)
  if (role !== 'all' && !env.DATABASE_URL?.trim())
    throw invalidSetting(`${source} ${role} needs DATABASE_URL, since the embedded database serves one process only.`)
  if (role === 'pages' && flags.tape !== undefined) throw invalidSetting('--tape needs a process that runs desks.')
  const name = env.TOWER_NAME?.trim() || undefined
  if (name !== undefined && (name.length > LONGEST_NAME || /\p{Control}/u.test(name)))
    throw invalidSetting(`TOWER_NAME must be one line of at most ${LONGEST_NAME} characters.`)
  return { role, name }
}
