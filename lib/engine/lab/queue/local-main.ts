import { describeFailure } from '@/db/connect'
import { captureStrays, openLog } from '@/lib/log/open-log'
import type { Report } from '@/lib/log/report'
import { runWorker } from './run-worker'

const STOP_PATIENCE_MS = 3000

const [root = '', slots] = process.argv.slice(2)
const stop = new AbortController()
// Its parent's end closes this pipe, even after a kill. A Ctrl-C reaches both, and is the parent's to handle.
process.stdin.on('close', () => stop.abort()).resume()
process.on('SIGINT', () => {})
process.on('SIGTERM', () => stop.abort())
stop.signal.addEventListener('abort', () => setTimeout(() => process.exit(), STOP_PATIENCE_MS))

const log = openLog('lab')
captureStrays(log)
// Whoever started it shows each run's progress and failure already.
const report: Report = (line, about) => log(line, { ...about, level: 'debug' })

const databaseUrl = String(process.env.DATABASE_URL)
delete process.env.DATABASE_URL
await runWorker({ databaseUrl, root, slots: Number(slots), signal: stop.signal, report }).catch((error) =>
  log(`The lab's worker stopped: ${describeFailure(error)}`, { level: 'error' }),
)
process.exit()
