import { shortened } from '@/lib/core/words'

const HIDDEN = '[hidden]'
const SECRET_NAME = /secret|pass(word|phrase)|signature|key|credential|mnemonic/i
/** One of our API keys, or hex that is as long as a signature. */
const SECRET_TEXT = /otk_[\w-]{20,}|(0x)?[\da-f]{128,}/gi
const LONGEST_TEXT = 200
const LONGEST_INPUT = 2000

export function scrub(text: string): string {
  return shortened(text.slice(0, LONGEST_INPUT).replace(SECRET_TEXT, HIDDEN), LONGEST_TEXT)
}

function hideSecrets(name: string, value: unknown): unknown {
  if (typeof value === 'number' || typeof value === 'boolean' || value === null) return value
  if (SECRET_NAME.test(name)) return HIDDEN
  return typeof value === 'string' ? scrub(value) : value
}

/** A request's body as the audit log may hold it. Null for an empty one. */
export function describeInput(body: unknown): string | null {
  const text = JSON.stringify(body ?? {}, hideSecrets)
  return text === '{}' ? null : shortened(text, LONGEST_INPUT)
}
