import { capitalised } from '@/lib/core/words'

/** A label for an id that the page has no better name for: `kill-switch` and `killSwitch` give `Kill switch`. */
export function labelFor(id: string): string {
  return capitalised(id.replace(/[-_]/g, ' ').replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`))
}
