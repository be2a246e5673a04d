import { once } from 'node:events'
import { hostname } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { isatty } from 'node:tty'
import { startPostgres } from '@/db/embedded/start-postgres'
import { migrateDatabase } from '@/db/migrate'
import type { Launcher } from '@/lib/cli/launcher'
import { TowerError } from '@/lib/core/errors'
import { Keeper } from '@/lib/engine/lab/queue/keeper'
import { openTape } from '@/lib/feeds/tape/read-tape'
import { captureStrays, openLog } from '@/lib/log/open-log'
import { withDefaults } from '@/lib/log/report'
import { closeAccess, openAccess } from '@/lib/services/access/open'
import { Lead } from '@/lib/services/background/lead'
import { PARTS } from '@/lib/services/background/parts'
import { engineReady, processId, startEngine, stopEngine } from '@/lib/services/engine'
import { installKeeper } from '@/lib/services/lab/keeper'
import { installLog, log as report } from '@/lib/services/log'
import { checkDatabase } from './check-database'
import { readServiceSettings } from './check-settings'
import { doorWarnings } from './door-settings'
import { openFrontDoor } from './front-door'
import { loadPages } from './load-pages'
import type { StartSettings } from './settings'
import { serveWithoutPages } from './without-pages'

type Undo = () => unknown

const STOP_PATIENCE_MS = 20_000

const warn = withDefaults(report, { level: 'warn' })

/** A repeated signal changes nothing: under npm, one Ctrl-C arrives twice. */
function watchStopSignals(): AbortSignal {
  const stop = new AbortController()
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop.abort())
  // Closing its terminal stops the tower. Under nohup it has none, and Node alone would forget to ignore the hang-up.
  const hasTerminal = [0, 1, 2].some(isatty)
  process.on('SIGHUP', () => hasTerminal && stop.abort())
  return stop.signal
}

/** Keeps stdout for the address, and keeps the tower running when its reader goes away. */
function reserveStdout(): void {
  process.stdout.removeAllListeners('error').on('error', () => {})
  installLog(openLog('tower'))
  captureStrays(report)
}

async function stopEngineInTime(lead: Lead): Promise<void> {
  const late = sleep(STOP_PATIENCE_MS).then(() => {
    const message = 'The engine did not stop in time. The next start cancels the paper orders that it left open.'
    throw new TowerError('unavailable', 'ENGINE_STUCK', message)
  })
  await Promise.race([stopEngine(lead.stop()), late])
}

/** The engine and the routes read their settings from the environment. */
function exportSettings(
  { tape, dataDir, role, name }: StartSettings,
  { root, dev }: Launcher,
  databaseUrl: string,
  port: string,
): void {
  delete process.env.TOWER_TAPE
  Object.assign(
    process.env,
    {
      NODE_ENV: dev ? 'development' : 'production',
      TOWER_ROOT: root,
      TOWER_DATA_DIR: dataDir,
      DATABASE_URL: databaseUrl,
      TOWER_ROLE: role,
      TOWER_NAME: name ?? `${hostname()}:${port || 80}`,
    },
    tape && { TOWER_TAPE: tape.file, TOWER_TAPE_SPEED: String(tape.speed) },
  )
}

async function openDatabase(settings: StartSettings, signal: AbortSignal, undo: Undo[]): Promise<string> {
  if (settings.databaseUrl) {
    await checkDatabase(settings.databaseUrl)
    return settings.databaseUrl
  }
  const postgres = await startPostgres({ dataDir: settings.dataDir, signal, report })
  undo.push(postgres.stop)
  report(`Postgres is running on the data in ${settings.dataDir}`)
  return postgres.url
}

/** Whatever can be refused comes before the build, which would replace the pages of a tower that is already running. */
async function serve(settings: StartSettings, launcher: Launcher, signal: AbortSignal, undo: Undo[]): Promise<void> {
  const stopRequested = once(signal, 'abort')
  readServiceSettings(process.env)
  if (settings.tape) (await openTape(settings.tape.file)).close()
  const door = await openFrontDoor(settings.host, settings.port, { ...settings.door, dev: launcher.dev })
  undo.push(door.close)
  const databaseUrl = await openDatabase(settings, signal, undo)
  signal.throwIfAborted()
  const hasPages = settings.role !== 'desks'
  if (hasPages && !launcher.dev) await launcher.buildPages(signal, report)
  signal.throwIfAborted()

  report('Migrating the database and starting the engine')
  await migrateDatabase(databaseUrl, join(launcher.root, 'drizzle'))
  signal.throwIfAborted()
  exportSettings(settings, launcher, databaseUrl, door.address.port)
  startEngine()
  const lead = new Lead({ holder: processId(), parts: PARTS, env: process.env, report: warn })
  undo.push(() => stopEngineInTime(lead))
  const lab = new Keeper({
    databaseUrl,
    root: launcher.root,
    slots: settings.labSlots,
    folder: join(settings.dataDir, 'lab'),
  })
  installKeeper(lab)
  undo.push(() => lab.close())
  await openAccess(settings.door)
  undo.push(closeAccess)
  const pages = hasPages ? await loadPages(launcher, door.address) : serveWithoutPages()
  undo.unshift(pages.close)
  const engine = await Promise.race([engineReady(), stopRequested.then(() => Promise.reject(signal.reason))])

  undo.push(() => void lead.stop())
  if (settings.role !== 'pages') await lead.start()

  door.open(pages.server)
  undo.push(door.drain)
  for (const warning of doorWarnings(settings.host, settings.door)) warn(warning)
  const page = settings.tape ? `/?desk=${encodeURIComponent(engine.openedDesk)}` : ''
  process.stdout.write(`Oddstower is running at ${door.address.origin}${page}\n`)
  await stopRequested
  report('Stopping: cancelling open orders')
}

/** Runs until a stop signal. However it ends, what was started is stopped in reverse order, so Postgres outlasts the engine. */
export async function runTower(settings: StartSettings, launcher: Launcher): Promise<void> {
  reserveStdout()
  const signal = watchStopSignals()
  const undo: Undo[] = []
  const failures: unknown[] = []
  await serve(settings, launcher, signal, undo).catch((error) => signal.aborted || failures.push(error))
  for (const step of undo.reverse()) {
    try {
      await step()
    } catch (error) {
      failures.push(error)
    }
  }
  if (failures.length > 0) throw failures[0]
}
