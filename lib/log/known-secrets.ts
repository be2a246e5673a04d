import { readFileSync, statSync } from 'node:fs'
import { homedir } from 'node:os'
import type { Env } from '@/lib/core/settings'

export const HIDDEN = '[secret]'

const SECRET_SETTING = /(_KEY|SECRET|TOKEN|PASSWORD|PASSPHRASE|MNEMONIC)(_ID)?(_FILE)?$/
const URL_SETTING = /_(URL|PROXY)$/i
/** Their providers put the key in the path. */
const KEYED_PATH = /(RPC|WEBHOOK)_URL$/
const PLAIN_PARAMETER = /^(ssl(?!password)\w*|application_name|options)$/
/** Anything shorter is hidden only as a whole word, or it would cut holes in every line. */
const LONG_ENOUGH = 8
const LARGEST_FILE = 65_536

function decoded(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

function secretsInUrl(name: string, text: string): string[] {
  if (!URL.canParse(text)) return []
  const { username, password, pathname, searchParams } = new URL(text)
  const parameters = [...searchParams].filter(([key]) => !PLAIN_PARAMETER.test(key)).map(([, value]) => value)
  const inPath = KEYED_PATH.test(name) ? pathname.split('/') : []
  // Without a password, the user's name is the token, except to Postgres.
  const login = password || (name === 'DATABASE_URL' ? searchParams.get('password') || '' : username)
  return [login, ...[...parameters, ...inPath].filter(({ length }) => length >= LONG_ENOUGH)].flatMap((found) => [
    found,
    decoded(found),
  ])
}

/** What names no file may be the secret itself, set under the wrong name. */
function secretsInFile(given: string): string[] {
  try {
    const path = given.replace(/^~(?=[/\\])/, homedir)
    const found = statSync(path)
    // A pipe can be read only once, and that belongs to the setting's own reader.
    if (!found.isFile() || found.size > LARGEST_FILE) return []
    const bytes = readFileSync(path)
    return [bytes.toString('utf8').replace(/[\0\uFEFF\uFFFD]/g, '')]
  } catch {
    return [given]
  }
}

function secretsOf(name: string, value: string): string[] {
  if (URL_SETTING.test(name)) return secretsInUrl(name, value)
  return name.endsWith('_FILE') ? secretsInFile(value) : [value]
}

/** As a library may print it: without its prefix or padding, escaped, or a line of it. */
function formsOf(secret: string): string[] {
  const whole = secret.trim()
  const bare = whole.replace(/^0x|=+$/g, '')
  const lines = whole.split(/\s+|\\n/).filter(({ length }) => length >= 2 * LONG_ENOUGH)
  const inQuery = new URLSearchParams({ '': whole }).toString().slice(1)
  const escaped = [JSON.stringify(whole).slice(1, -1), inQuery, encodeURIComponent(Buffer.from(whole).toString())]
  return [whole, bare, ...lines, ...escaped].filter(Boolean)
}

function patternOf(form: string): string {
  const literal = form.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
  return form.length >= LONG_ENOUGH ? literal : `(?<![a-z\\d])${literal}(?![a-z\\d])`
}

/** The values of all secret settings. It learns those that are set later, and forgets none. */
export class KnownSecrets {
  private readonly seen = new Set<string>()
  private readonly forms = new Set<string>()
  private pattern: RegExp | null = null

  constructor(private readonly env: Env) {
    this.learn()
  }

  learn(): void {
    const { size } = this.forms
    for (const name of Object.keys(this.env)) {
      const value = SECRET_SETTING.test(name) || URL_SETTING.test(name) ? this.env[name]?.trim() : undefined
      if (!value || this.seen.has(`${name}=${value}`)) continue
      this.seen.add(`${name}=${value}`)
      for (const form of secretsOf(name, value).flatMap(formsOf)) this.forms.add(form)
    }
    if (this.forms.size === size) return
    const longestFirst = [...this.forms].sort((a, b) => b.length - a.length)
    this.pattern = new RegExp(longestFirst.map(patternOf).join('|'), 'gi')
  }

  hideIn(text: string): string {
    return this.pattern ? text.replace(this.pattern, HIDDEN) : text
  }
}
