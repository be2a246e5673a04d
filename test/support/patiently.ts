import { setTimeout as sleep } from 'node:timers/promises'

const LONGEST_PAUSE_MS = 250

/** For `expect.poll`: asks less often the longer it has waited, since asking takes the processor from what it waits for. */
export function patiently<Value>(read: () => Value) {
  const began = performance.now()
  let asked = 0
  return async () => {
    if (asked++ > 0) await sleep(Math.min(LONGEST_PAUSE_MS, (performance.now() - began) / 6))
    return read()
  }
}
