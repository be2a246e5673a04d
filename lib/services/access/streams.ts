import { shared } from '@/lib/services/shared'
import { Denied } from './denied'
import type { Identity } from './identify'

const MOST_OF_ONE = 20
const MOST_OF_TRADERS = 500
const TRADERS = 'traders'

const open = new Map<string, number>()
const total = shared('streams', () => ({ open: 0 }))

function count(holders: readonly string[], change: number): void {
  total.open += change
  for (const holder of holders) {
    const now = (open.get(holder) ?? 0) + change
    if (now > 0) open.set(holder, now)
    else open.delete(holder)
  }
}

export function countOpenStreams(): number {
  return total.open
}

/** A stream is one request but endless work, on the thread that also serves Halt. Gives the function that frees its place. */
export function holdStream({ who, allowance }: Identity): () => void {
  const holders = { operator: [], viewer: [allowance], trader: [allowance, TRADERS] }[who.role]
  if (holders.some((holder) => (open.get(holder) ?? 0) >= (holder === TRADERS ? MOST_OF_TRADERS : MOST_OF_ONE))) {
    throw new Denied(429, 'TOO_MANY_STREAMS', 'Too many streams are open. Close one first.', 5)
  }
  count(holders, 1)
  return () => count(holders, -1)
}
