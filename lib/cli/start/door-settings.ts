import { readFileSync } from 'node:fs'
import { quote } from '@/lib/core/errors'
import { type Env, invalidSetting, readSiteUrl } from '@/lib/core/settings'
import { isLoopback, isRange } from '@/lib/services/access/addresses'
import { type AccessSettings, DEFAULT_RATE_LIMIT } from '@/lib/services/access/state'
import { readPath } from './read-setting'

export interface DoorSettings extends AccessSettings {
  /** Where people reach the tower, if not at an address of its own. */
  readonly publicUrl: URL | undefined
  /** The addresses and ranges whose X-Forwarded-For is believed. */
  readonly trustedProxies: readonly string[]
  /** Where a page checks its user's region before a real entry, which takes a password. */
  readonly regionOrigin?: string
}

const SHORT_PASSWORD = 12

/** A message never quotes the variable, in case the password itself was put there. */
function readPasswordFile(path: string): string {
  let text: string
  try {
    text = readFileSync(readPath('TOWER_PASSWORD_FILE', path), 'utf8')
  } catch (error) {
    throw invalidSetting(
      `Cannot read the file that TOWER_PASSWORD_FILE names (${(error as NodeJS.ErrnoException).code ?? 'no path'}).`,
    )
  }
  const password = text.replace(/^\uFEFF/, '').replace(/[\r\n]+$/, '')
  if (password === '' || /[\r\n\0\uFFFD]/.test(password)) {
    throw invalidSetting('The file that TOWER_PASSWORD_FILE names must hold the password, on one line, in UTF-8.')
  }
  return password
}

function readPassword({ TOWER_PASSWORD: password, TOWER_PASSWORD_FILE: file }: Env): string | undefined {
  if (password && file) throw invalidSetting('Set TOWER_PASSWORD or TOWER_PASSWORD_FILE, not both.')
  return file ? readPasswordFile(file) : password || undefined
}

function readPublicUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url
  throw invalidSetting('TOWER_PUBLIC_URL must look like https://tower.example.com, with no path, query or user.')
}

function readProxies(text: string): string[] {
  const ranges = text.split(/[\s,]+/).filter(Boolean)
  const bad = ranges.find((range) => !isRange(range) || /\/0+$/.test(range))
  if (bad === undefined) return ranges
  throw invalidSetting(`TOWER_TRUSTED_PROXIES must list your proxies’ IP addresses or CIDR ranges, not ${quote(bad)}.`)
}

function readRateLimit(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text)
  throw invalidSetting(`TOWER_RATE_LIMIT must be a whole number of requests a minute, above 0, not ${quote(text)}.`)
}

export function readDoorSettings(env: Env): DoorSettings {
  const password = readPassword(env)
  const publicUrl = env.TOWER_PUBLIC_URL?.trim()
  const trustedProxies = readProxies(env.TOWER_TRUSTED_PROXIES ?? '')
  if (password === undefined && (publicUrl || trustedProxies.length > 0)) {
    const name = publicUrl ? 'TOWER_PUBLIC_URL' : 'TOWER_TRUSTED_PROXIES'
    throw invalidSetting(`${name} needs TOWER_PASSWORD. Without one, whoever reaches the tower is its operator.`)
  }
  return {
    password,
    publicUrl: publicUrl ? readPublicUrl(publicUrl) : undefined,
    trustedProxies,
    regionOrigin: password && new URL(readSiteUrl(env)).origin,
    rateLimit: readRateLimit(env.TOWER_RATE_LIMIT?.trim() || String(DEFAULT_RATE_LIMIT)),
  }
}

/** Set-ups that work, but that their owner should know to be weak. */
export function doorWarnings(host: string, { password, publicUrl, trustedProxies }: DoorSettings): string[] {
  const overTls = publicUrl?.protocol === 'https:'
  return [
    password !== undefined &&
      password.length < SHORT_PASSWORD &&
      `The password is shorter than ${SHORT_PASSWORD} characters, and so easy to guess.`,
    !isLoopback(host) &&
      !overTls &&
      `The tower listens on ${host} in plain HTTP, which shows passwords and sessions to the network. See docs/operations/access.md.`,
    overTls &&
      trustedProxies.length === 0 &&
      'Without TOWER_TRUSTED_PROXIES every caller has the proxy’s address, so one guesser locks the password for all.',
  ].filter((warning) => typeof warning === 'string')
}
