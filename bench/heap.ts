import { once } from 'node:events'
import { Session } from 'node:inspector/promises'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { percentile } from './statistics'

const MEGABYTE = 2 ** 20
/** Of the later looks over the earlier ones. Charts, bars and a learner's examples take a while to reach their caps. */
const FLAT_GROWTH = 1.1

const inMegabytes = ({ heapUsed, arrayBuffers }: NodeJS.MemoryUsage): number => (heapUsed + arrayBuffers) / MEGABYTE

/** Megabytes that this thread holds after a collection, in its heap and its buffers. */
export function ownHeap(): number {
  setFlagsFromString('--expose-gc')
  runInNewContext('gc')()
  return inMegabytes(process.memoryUsage())
}

/** The same for the engine's thread. The inspector is reached inside the process, and opens no port. */
export async function engineHeap(): Promise<number> {
  const session = new Session()
  session.connect()
  try {
    const attached = new Promise<string>((resolve) =>
      session.on('NodeWorker.attachedToWorker', ({ params }) => {
        if (params.workerInfo.url.includes('engine-worker')) resolve(params.sessionId)
      }),
    )
    await session.post('NodeWorker.enable', { waitForDebuggerOnStart: false })
    const sessionId = await attached
    async function ask(method: string, params = {}): Promise<{ result: { value: NodeJS.MemoryUsage } }> {
      const answered = once(session, 'NodeWorker.receivedMessageFromWorker')
      await session.post('NodeWorker.sendMessageToWorker', {
        sessionId,
        message: JSON.stringify({ id: 1, method, params }),
      })
      return JSON.parse((await answered)[0].params.message).result
    }
    await ask('HeapProfiler.collectGarbage')
    const { result } = await ask('Runtime.evaluate', { expression: 'process.memoryUsage()', returnByValue: true })
    return inMegabytes(result.value)
  } finally {
    session.disconnect()
  }
}

/** Whether the last third of the looks is, at its median, within a tenth of the middle third. */
export function isFlat(heaps: readonly number[]): boolean {
  const third = Math.ceil(heaps.length / 3)
  return percentile(heaps.slice(-third), 50) <= FLAT_GROWTH * percentile(heaps.slice(-2 * third, -third), 50)
}

export function listHeaps(heaps: readonly number[]): string {
  return `${heaps.map((megabytes) => megabytes.toFixed(1)).join(', ')} MB after a collection`
}
