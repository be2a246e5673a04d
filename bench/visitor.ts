// A thread that opens one page of a tower after another, with the data that the tower's own page asks for.
import { setTimeout as sleep } from 'node:timers/promises'
import { parentPort, workerData } from 'node:worker_threads'

const PAGES = ['/?desk=real', '/?desk=demo', '/markets', '/lab', '/treasury', '/settings']
const DATA = ['/api/desks', '/api/tower?desk=real', '/api/trades?desk=demo', '/api/pnl/history?desk=demo']
const EVERY_MS = 500
const MOST_LOADS = 10_000

const { url, headers } = workerData as { url: string; headers: Record<string, string> }

async function load(path: string): Promise<void> {
  const reply = await fetch(url + path, { headers, redirect: 'error' })
  await reply.arrayBuffer()
  if (!reply.ok) throw new Error(`${path} answered ${reply.status}.`)
}

for (let count = 0; count < MOST_LOADS; count++) {
  const due = sleep(EVERY_MS)
  await load(PAGES[count % PAGES.length] as string)
  await Promise.all(DATA.map(load))
  parentPort?.postMessage('loaded')
  await due
}
