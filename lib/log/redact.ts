import { HIDDEN, type KnownSecrets } from './known-secrets'

const SECRET_FIELD = /secret|pass(word|phrase)|signature|credential|mnemonic|authorization|cookie|(key|token)$/i
const DEEPEST = 6
const MOST_ENTRIES = 50
const LONGEST_TEXT = 8000

/** Secrets that are in no setting, known by their shape. The first group is kept. */
const SHAPES = [
  /()-----BEGIN [A-Z ]*PRIVATE KEY-----[\s\S]*?(?:-----END [A-Z ]*PRIVATE KEY-----|$)/g,
  /(:\/\/)[^\s/]+(?=@)/g,
  /([?&][\w-]{0,40}(?:key|token|secret|password|passphrase|signature)=)[^\s&"']+/gi,
  /(\b(?:Bearer|Basic) )[\w+/.=~-]{12,}/g,
  /(oddstower_session\w{0,6}=)[^\s;]+/g,
  /((?:secret|password|passphrase|signature|api[_-]?key|private[_-]?key|authorization)["']?: ?["'])[^"'\n]+/gi,
  /()(?:otk_[\w-]{20,}|(?:0x)?[\da-f]{128,})/gi,
]

/** It is cut last, since half of a secret would not be recognised. */
export function redactText(text: string, known: KnownSecrets): string {
  const clean = SHAPES.reduce((left, shape) => left.replace(shape, `$1${HIDDEN}`), known.hideIn(text))
  return clean.length > LONGEST_TEXT ? `${clean.slice(0, LONGEST_TEXT)}…` : clean
}

/** Only these of an error's parts: a library may hang a whole request on it. */
function partsOf(error: Error): object {
  // A failed query's wrapper quotes all of its values.
  if ('query' in error && 'params' in error && error.cause instanceof Error) return partsOf(error.cause)
  const { name: type, message, stack, cause } = error
  const code = 'code' in error ? error.code : undefined
  return { type, message, code, stack, cause, errors: error instanceof AggregateError ? error.errors : undefined }
}

/** A copy that is plain JSON of a bounded size, with no secret in it. */
export function redact(value: unknown, known: KnownSecrets, depth = 0): unknown {
  if (value === null || value === undefined || typeof value === 'number' || typeof value === 'boolean') return value
  if (typeof value !== 'object' || value instanceof URL) return redactText(String(value), known)
  if (ArrayBuffer.isView(value)) return '[bytes]'
  if (depth >= DEEPEST) return '[…]'
  if (Array.isArray(value)) return value.slice(0, MOST_ENTRIES).map((item) => redact(item, known, depth + 1))
  const entries = Object.entries(value instanceof Error ? partsOf(value) : value).slice(0, MOST_ENTRIES)
  return Object.fromEntries(
    entries.map(([name, item]) => [
      redactText(name, known),
      SECRET_FIELD.test(name) ? HIDDEN : redact(item, known, depth + 1),
    ]),
  )
}
