/** What a user's strategy may use. docs/strategies/own-strategies.md states each. */
export const LIMITS = {
  strategies: 32,
  textBytes: 100_000,
  /** Loop turns and function calls in one call. Unlike time, they come out the same on every machine. */
  steps: 1_000_000,
  memoryMb: 64,
  stateChars: 16_000,
  replyChars: 64_000,
  actions: 32,
  /** Looks at depth, prints and indicators in one call, each of which crosses threads. */
  questions: 200,
  params: 40,
} as const
