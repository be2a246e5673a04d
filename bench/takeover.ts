import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { LOCAL_OPERATOR } from '@/lib/core/access'
import { toCash } from '@/lib/core/money'
import { createRealDesk } from '@/lib/services/desks'
import { getHealth } from '@/lib/services/health'
import { getTower } from '@/lib/services/tower'
import { measureConfigChange } from './config-change'
import { withEngine } from './engine'
import { startVenue } from './order-out'
import { spread, timed } from './statistics'

const ENDINGS = { SIGTERM: 'After a stop', SIGKILL: 'After a kill', SIGSTOP: 'After a freeze' } as const
const ROUNDS = 3
const VIEWS = 300
const PATIENCE_MS = 60_000

async function until(isDone: () => Promise<boolean>): Promise<void> {
  const deadline = performance.now() + PATIENCE_MS
  while (!(await isDone().catch(() => false))) {
    if (performance.now() > deadline) throw new Error('No process took the desk over.')
    await sleep(20)
  }
}

async function runnerOfReal(): Promise<string | undefined> {
  return (await getHealth()).processes.find(({ desks }) => desks.includes('real'))?.name
}

/** It has compared its books with the venue's, and has prices. */
async function isReady(): Promise<boolean> {
  const { desk, venues, markets } = await getTower('real')
  return !desk.unattended && venues[0]?.problems.length === 0 && markets[0]?.bookStale === false
}

/** This process serves as the pages of two that run desks, with the real lease times and a fake venue. */
export async function measureTakeover(
  root: string,
  folder: string,
  report: (name: string, figure: string) => void,
): Promise<void> {
  const world = await startVenue()
  const engines = new Map<string | undefined, ChildProcess>()
  async function addEngine(): Promise<void> {
    const env = { ...process.env, TOWER_NAME: `engine ${engines.size}`, TOWER_DEMO_MINUTES: '0' }
    const args = [join(root, 'bin', 'oddstower.mjs'), 'start', '--role', 'desks', '--port', '0', '--data', folder]
    const child = spawn(process.execPath, args, { env, cwd: folder, stdio: ['ignore', 'pipe', 'ignore'] })
    engines.set(env.TOWER_NAME, child)
    await once(child.stdout, 'data')
  }
  async function takeOver(signal: NodeJS.Signals): Promise<number> {
    await addEngine()
    // Past its start, in which it would not wait at all.
    await sleep(4000)
    const name = await runnerOfReal()
    engines.get(name)?.kill(signal)
    const ms = await timed(() => until(async () => ![name, undefined].includes(await runnerOfReal()) && isReady()))
    engines.get(name)?.kill('SIGKILL')
    return ms
  }
  async function measure(): Promise<void> {
    await addEngine()
    const accounts = [{ venue: 'polymarket' as const }]
    await createRealDesk({ who: LOCAL_OPERATOR, accounts, dailyLoss: toCash('100'), series: { windows: ['15m'] } })
    await until(isReady)
    const views: number[] = []
    while (views.length < VIEWS) views.push(await timed(() => getTower('demo')))
    report('View, passed on', spread(views))
    report('Change, passed on', spread(await measureConfigChange()))
    for (const [signal, name] of Object.entries(ENDINGS)) {
      const times: number[] = []
      while (times.length < ROUNDS) times.push(await takeOver(signal as NodeJS.Signals))
      report(name, `${times.map((ms) => (ms / 1000).toFixed(1)).join(', ')} s until the real desk may trade again`)
    }
  }
  const endAll = (): void => {
    for (const child of engines.values()) child.kill('SIGKILL')
  }
  process.env.TOWER_ROLE = 'pages'
  await withEngine(root, folder, () => measure().finally(endAll)).finally(world.stop)
}
