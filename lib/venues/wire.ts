import { z } from 'zod'
import { FrameError } from './frames'

/** Parsed JSON, or the text itself when it is not JSON. */
export function jsonOrText(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return text
  }
}

/** A number, or plain decimal text. `z.coerce` would read null and "" as zero. */
export const wireNumber: z.ZodType<number> = z
  .union([z.number(), z.string().regex(/^-?\d{1,15}(\.\d{1,30})?$/)])
  .transform(Number)

/** `0x` and that many bytes, in lower case. */
export function wireHex(bytes: number): z.ZodType<`0x${string}`> {
  return z
    .string()
    .regex(new RegExp(`^0x[0-9a-f]{${2 * bytes}}$`, 'i'))
    .transform((text) => text.toLowerCase() as `0x${string}`)
}

export const coinPrice: z.ZodType<number> = wireNumber.refine((price) => price > 0)

/** Throws a `FrameError` that names the field. It never repeats a value, since a service may echo a key. */
export function readWire<T>(schema: z.ZodType<T>, data: unknown, what: string): T {
  const result = schema.safeParse(data)
  if (result.success) return result.data
  const path = result.error.issues[0]?.path ?? []
  if (path.length === 0) throw new FrameError(`${what} is not in the expected form`)
  const value = path.reduce<unknown>((parent, key) => (parent as Record<PropertyKey, unknown> | null)?.[key], data)
  throw new FrameError(`${what} has ${value === undefined ? 'no' : 'an unreadable'} "${path.join('.')}"`)
}
