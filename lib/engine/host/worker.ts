import '@/lib/engine/builtin-modules'
import { parentPort, workerData } from 'node:worker_threads'
import { Host } from './host'
import { type Announcement, answerOf, type FromWorker, type HostSettings, type ToWorker } from './protocol'
import { route } from './sharing/route'

const send = (message: FromWorker): void => parentPort?.postMessage(message)

const host = new Host(workerData as HostSettings, {
  committed: (committed) => send({ type: 'committed', committed }),
  report: (line, about) => send({ type: 'report', line, about }),
  accessChanged: () => send({ type: 'access' }),
})

function handle(message: ToWorker): unknown {
  if (message.type === 'stop') return host.stop()
  host.signal.throwIfAborted()
  return route(host, message)
}

parentPort?.on('message', async (message: ToWorker | Announcement) => {
  if (!('id' in message)) return host.announce(message)
  send({ type: 'answer', id: message.id, answer: await answerOf(() => handle(message)) })
})

send({ type: 'started', answer: await answerOf(() => host.open()) })
