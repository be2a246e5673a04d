import { isIPv6 } from 'node:net'
import { availableParallelism, homedir } from 'node:os'
import { isAbsolute, join } from 'node:path'
import { quote } from '@/lib/core/errors'
import { type Env, invalidSetting } from '@/lib/core/settings'
import { readTypedNumber } from '@/lib/core/typed-number'
import { readDemoMinutes } from '@/lib/engine/host/demo-history'
import { readSlots } from '@/lib/engine/lab/machine'
import { recordingSettings } from '@/lib/feeds/tape/recordings'
import { isLoopback } from '@/lib/services/access/addresses'
import { type DoorSettings, readDoorSettings } from './door-settings'
import { type ProcessSettings, readProcessSettings } from './process-settings'
import { readPath } from './read-setting'

export interface StartFlags {
  readonly port?: string
  readonly host?: string
  readonly data?: string
  readonly tape?: string
  readonly speed?: string
  readonly role?: string
}

export interface StartSettings extends ProcessSettings {
  readonly port: number
  /** On loopback, unless there is a password. */
  readonly host: string
  readonly door: DoorSettings
  readonly dataDir: string
  readonly databaseUrl: string | undefined
  /** The lab's jobs that run on this machine at a time. */
  readonly labSlots: number
  readonly tape: { readonly file: string; readonly speed: number | 'max' } | undefined
}

function readPort(name: string, text: string): number {
  const port = /^\d{1,5}$/.test(text.trim()) ? Number(text) : Number.NaN
  if (port <= 65_535) return port
  throw invalidSetting(`${name} must be a whole number from 0 to 65535, not ${quote(text)}.`)
}

function readHost(text: string, { password }: DoorSettings): string {
  const given = text
    .trim()
    .toLowerCase()
    .replace(/^\[(.*)\]$/, '$1')
  const host = given === 'localhost' ? '127.0.0.1' : given
  if (isLoopback(host)) return host
  if (password === undefined) {
    throw invalidSetting(
      `--host ${quote(text)} is not a loopback address. Without TOWER_PASSWORD the tower has no sign-in, so it listens only on 127.0.0.1, localhost or ::1.`,
    )
  }
  if (/^[\w.:-]+$/.test(host) && URL.canParse(`http://${isIPv6(host) ? `[${host}]` : `${host}:1`}`)) return host
  throw invalidSetting(`--host must be an IP address or a host name, with no port, not ${quote(text)}.`)
}

function defaultDataDir(env: Env): string {
  if (process.platform === 'win32') return join(env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'oddstower')
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'oddstower')
  const shared = env.XDG_DATA_HOME
  return join(shared && isAbsolute(shared) ? shared : join(homedir(), '.local', 'share'), 'oddstower')
}

export function readDataDir(flag: string | undefined, env: Env): string {
  return readPath('--data', flag ?? (env.TOWER_DATA_DIR?.trim() || defaultDataDir(env)))
}

export function readDatabaseUrl(text: string): string {
  if (/^postgres(ql)?:\/\/[^#]*$/.test(text) && URL.canParse(text) && !/%(?![\da-f]{2})/i.test(text)) {
    // An unescaped / or ? in a password would put the rest of it where messages show it.
    if (!new URL(text).pathname.includes('@')) return text
  }
  throw invalidSetting(
    'DATABASE_URL must look like postgres://USER:PASSWORD@HOST:5432/DATABASE, with any # / ? or % in the password percent-encoded.',
  )
}

function readSpeed(text: string): number | 'max' {
  if (text.trim().toLowerCase() === 'max') return 'max'
  const typed = readTypedNumber(text, 'ratio')
  const speed = typed.ok ? typed.value : /^[\d.]+e\+?\d+$/i.test(text) ? Number(text) : Number.NaN
  if (speed > 0) return Number.isFinite(speed) ? speed : 'max'
  throw invalidSetting(`--speed must be a number above 0, such as 10 or 0.5, or "max", not ${quote(text)}.`)
}

/** A flag wins over the environment. An empty variable counts as not set. */
export function readStartSettings(flags: StartFlags, env: Env): StartSettings {
  if (flags.speed !== undefined && flags.tape === undefined) throw invalidSetting('--speed needs --tape FILE.')
  const databaseUrl = env.DATABASE_URL?.trim()
  const door = readDoorSettings(env)
  const dataDir = readDataDir(flags.data, env)
  recordingSettings(dataDir, env)
  readDemoMinutes(env)
  return {
    ...readProcessSettings(flags, env),
    port: flags.port === undefined ? readPort('PORT', env.PORT?.trim() || '3000') : readPort('--port', flags.port),
    host: readHost(flags.host ?? '127.0.0.1', door),
    door,
    dataDir,
    databaseUrl: databaseUrl ? readDatabaseUrl(databaseUrl) : undefined,
    labSlots: readSlots(env, 'TOWER_LAB_JOBS', 0, availableParallelism() - 1),
    tape:
      flags.tape === undefined
        ? undefined
        : { file: readPath('--tape', flags.tape), speed: readSpeed(flags.speed ?? '1') },
  }
}
