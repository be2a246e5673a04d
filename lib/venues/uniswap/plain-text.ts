import { shortened } from '@/lib/core/words'

/** A contract's words on one short line, without the characters that hide or reorder text. */
export function plainText(text: string, longest: number): string {
  const shown = text
    .slice(0, 1000)
    .replace(/\s+/g, ' ')
    .replace(/[\p{C}\p{M}]/gu, '')
  return shortened(shown.trim(), longest)
}
