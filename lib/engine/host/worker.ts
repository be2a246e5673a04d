import '@/lib/engine/builtin-modules'
import { parentPort, workerData } from 'node:worker_threads'
import { CALLS } from './calls'
import { Host } from './host'
import { answerOf, type FromWorker, type HostSettings, type ToWorker } from './protocol'

const send = (message: FromWorker): void => parentPort?.postMessage(message)

const host = new Host(workerData as HostSettings, {
  committed: (committed) => send({ type: 'committed', committed }),
  report: (line, about) => send({ type: 'report', line, about }),
  // Ends the thread. Its client starts another, which loads every desk again.
  fatal: (error) =>
    queueMicrotask(() => {
      throw error
    }),
})

function handle(message: ToWorker): unknown {
  if (message.type === 'stop') return host.stop()
  host.signal.throwIfAborted()
  return CALLS[message.name](host, message.input as never)
}

parentPort?.on('message', async (message: ToWorker) => {
  send({ type: 'answer', id: message.id, answer: await answerOf(() => handle(message)) })
})

send({ type: 'started', answer: await answerOf(() => host.open()) })
