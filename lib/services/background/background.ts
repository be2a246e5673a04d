import { setMaxListeners } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { messageOf } from '@/lib/core/errors'
import type { Env } from '@/lib/core/settings'

const STOP_PATIENCE_MS = 3000

/** Work that goes on beside the pages in one process of the tower. None of it is on the engine's thread. */
export class Background {
  private readonly stopping = new AbortController()
  private readonly loops: Promise<void>[] = []

  constructor(
    readonly env: Env,
    readonly report: (line: string) => void,
    /** Awaited before each round, and before acting on what a long wait has brought. It may stop the loops. */
    readonly confirm: () => Promise<void> | undefined = () => undefined,
  ) {
    // Every loop and every open request listens to it.
    setMaxListeners(0, this.stopping.signal)
  }

  get signal(): AbortSignal {
    return this.stopping.signal
  }

  /** Runs `work` now, and again `pauseMs` after each time that it ends. A failure is reported once, not each round. */
  repeat(name: string, pauseMs: number, work: () => Promise<unknown>): void {
    const loop = async (): Promise<void> => {
      for (let lastFailure = ''; !this.signal.aborted; ) {
        const confirming = this.confirm()
        if (confirming) await confirming
        if (this.signal.aborted) return
        try {
          await work()
          lastFailure = ''
        } catch (error) {
          if (!this.signal.aborted && messageOf(error) !== lastFailure) this.report(`${name}: ${messageOf(error)}`)
          lastFailure = messageOf(error)
        }
        await sleep(pauseMs, null, { signal: this.signal }).catch(() => {})
      }
    }
    this.loops.push(loop())
  }

  /** Work that has not ended shortly after its signal is left behind. It may be called again, to wait. */
  async stop(): Promise<void> {
    this.stopping.abort()
    await Promise.race([Promise.all(this.loops), sleep(STOP_PATIENCE_MS, null, { ref: false })])
  }
}
