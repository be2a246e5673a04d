import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { basename, join, resolve } from 'node:path'
import { measureConfigChange } from './config-change'
import { writeDemoTape } from './demo-tape'
import { withEngine } from './engine'
import { measureMemory, measureSweep, repeatTape } from './lab'
import { measureOwnStrategy } from './own-strategy'
import { measureReaction } from './reaction'
import { measureReplay } from './replay'
import { type Bench, report } from './report'
import { percentile, spread } from './statistics'

function recordedTape(root: string, name = 'full-depth'): string | undefined {
  const path = join(process.env.TOWER_TEST_DATA ?? join(root, '..', 'shared'), 'tapes', `btc-5m-${name}.jsonl.gz`)
  return existsSync(path) ? path : undefined
}

const longTape = ({ root, folder }: Bench): string => recordedTape(root, '13-hours') ?? writeDemoTape(folder)

async function measureTape(tape: string): Promise<void> {
  report('Machine', `${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}`)
  const { events, floorMs, replayMs, coldMs, peakMegabytes } = await measureReplay(tape)
  const ratio = replayMs / floorMs
  const rate = Math.round((events / replayMs) * 1000).toLocaleString('en')
  report('Tape', `${basename(tape)}, ${events.toLocaleString('en')} events`)
  report('Floor', `${floorMs.toFixed(0)} ms to unzip and JSON.parse`)
  report(
    'Replay',
    `${replayMs.toFixed(0)} ms, ${rate} events a second, the main strategies on (first run: ${coldMs.toFixed(0)} ms)`,
  )
  report('Replay ÷ floor', `${ratio.toFixed(2)}×`, { text: '1.5×', met: ratio <= 1.5 })
  report('Peak memory', `${peakMegabytes.toFixed(0)} MB`, { text: '400 MB', met: peakMegabytes < 400 })

  const { everyFrame, withIntent } = await measureReaction(tape)
  report('Frame to answer', spread(everyFrame))
  report('Frame to intent', spread(withIntent), { text: '1 ms', met: percentile(withIntent, 99) < 1 })
  report('Own strategy', spread(await measureOwnStrategy(tape)))
}

async function measureTrading(root: string, folder: string): Promise<void> {
  const { measureSigning } = await import('./signing')
  for (const type of [0, 3] as const) {
    const { ours, official } = await measureSigning(type)
    const rates = `${ours.toFixed(0)} orders a second, against the official client’s ${official.toFixed(0)}`
    report(`Signing, type ${type}`, `${(ours / official).toFixed(1)}×: ${rates}`, {
      text: '8×',
      met: ours >= 8 * official,
    })
  }
  const changes = await withEngine(root, folder, measureConfigChange)
  report('Config change', spread(changes), { text: '50 ms', met: percentile(changes, 99) < 50 })
}

async function measureOrders(bench: Bench): Promise<void> {
  await (await import('./order-out')).measureOrderOut(bench, longTape(bench))
}

async function measureSweeps(root: string, tape: string): Promise<void> {
  for (const strategy of ['momentum', 'maker'] as const) {
    const { oneMs, allCoresMs, oneCoreMs } = await measureSweep(root, tape, strategy)
    const times = (ms: number): string => `${(ms / oneMs).toFixed(1)}×`
    const figure = `${times(allCoresMs)} one run of ${oneMs.toFixed(0)} ms, and ${times(oneCoreMs)} on one core`
    report(`Sweep, ${strategy}`, figure, { text: '30×', met: allCoresMs <= 30 * oneMs })
  }
}

async function measureGrowth(root: string, tape: string, folder: string): Promise<void> {
  for (const times of [1, 10]) {
    const { backtest, sweep, reportHeap } = await measureMemory(root, await repeatTape(tape, times, folder))
    const [a, b, c] = [backtest, sweep, reportHeap].map((megabytes) => `${megabytes.toFixed(0)} MB`)
    report(`Memory, tape × ${times}`, `backtest ${a}, sweep ${b}, a report’s heap ${c}`)
  }
}

async function measureBackups({ root, folder }: Bench): Promise<void> {
  const { measureBackup } = await import('./backup')
  for (const rowsEach of [100_000, 400_000])
    for (const [name, figure] of await measureBackup(root, folder, rowsEach)) report(name, figure)
}

/** Each takes minutes, so it runs only when it is named. */
const NAMED_MEASURES: Readonly<Record<string, (bench: Bench) => Promise<void>>> = {
  backup: measureBackups,
  day: async (bench) => (await import('./day')).measureDay(bench),
  load: async (bench) => (await import('./load')).measureLoad(bench),
  memory: (bench) => measureGrowth(bench.root, longTape(bench), bench.folder),
  order: measureOrders,
  pages: async () => (await import('./page-weight')).measurePages(),
  routes: async (bench) => (await import('./routes')).measureRoutes(bench),
  streams: async () => (await import('./streams')).measureStreams(),
  sweep: (bench) => measureSweeps(bench.root, longTape(bench)),
  takeover: async ({ root, folder }) => (await import('./takeover')).measureTakeover(root, folder, report),
}

/** `args` names a measure or a tape. With neither it takes the recorded tape of the tests, or else a simulated hour. */
export async function main([first = '', ...args]: readonly string[], root: string): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'oddstower-bench-'))
  try {
    if (Object.hasOwn(NAMED_MEASURES, first)) return await NAMED_MEASURES[first]?.({ root, folder, args })
    const named = first && resolve(process.env.INIT_CWD ?? '.', first)
    await measureTape(named || recordedTape(root) || writeDemoTape(folder))
    await measureTrading(root, folder)
    await measureOrders({ root, folder, args: [] })
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
