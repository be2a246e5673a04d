import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { basename, join, resolve } from 'node:path'
import { measureConfigChange } from './config-change'
import { writeDemoTape } from './demo-tape'
import { withEngine } from './engine'
import { measureMemory, measureSweep, repeatTape, underSweep } from './lab'
import { measureOwnStrategy } from './own-strategy'
import { measureReaction } from './reaction'
import { measureReplay } from './replay'
import { percentile, spread } from './statistics'

function report(name: string, figure: string, target?: { readonly text: string; readonly met: boolean }): void {
  console.log(
    `${name.padEnd(18)}${figure}${target ? `  [target ${target.text}: ${target.met ? 'met' : 'MISSED'}]` : ''}`,
  )
}

function recordedTape(root: string, name = 'full-depth'): string | undefined {
  const path = join(process.env.TOWER_TEST_DATA ?? join(root, '..', 'shared'), 'tapes', `btc-5m-${name}.jsonl.gz`)
  return existsSync(path) ? path : undefined
}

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
  report('Replay ÷ floor', `${ratio.toFixed(2)}×`, { text: '2.5×', met: ratio <= 2.5 })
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
      text: '5×',
      met: ours >= 5 * official,
    })
  }
  const { measureOrderOut, startVenue } = await import('./order-out')
  const world = await startVenue()
  await withEngine(root, folder, async () => {
    const changes = await measureConfigChange()
    report('Config change', spread(changes), { text: '50 ms', met: percentile(changes, 99) < 50 })
    const orders = await measureOrderOut(world)
    report('Frame to order', spread(orders), {
      text: '3 ms, 15 ms',
      met: percentile(orders, 50) <= 3 && percentile(orders, 99) <= 15,
    })
  }).finally(world.stop)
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

async function measureBusy(root: string, tape: string, folder: string): Promise<void> {
  const { measureOrderOut, startVenue } = await import('./order-out')
  const world = await startVenue()
  await withEngine(root, folder, async () => {
    report('Order, in a sweep', spread(await underSweep(root, tape, () => measureOrderOut(world))))
  }).finally(world.stop)
}

async function measureBackups(root: string, _tape: string, folder: string): Promise<void> {
  const { measureBackup } = await import('./backup')
  for (const rowsEach of [100_000, 400_000])
    for (const [name, figure] of await measureBackup(root, folder, rowsEach)) report(name, figure)
}

/** Each takes minutes, so it runs only when it is named. */
const LAB_MEASURES = new Map<string, typeof measureGrowth>([
  ['sweep', measureSweeps],
  ['memory', measureGrowth],
  ['busy', measureBusy],
  ['backup', measureBackups],
])

/** `args` may name `takeover`, one of the lab's measures, or a tape. Without one it takes the recorded tape of the tests, or else a simulated hour. */
export async function main(args: readonly string[], root: string): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'oddstower-bench-'))
  try {
    if (args[0] === 'takeover') return await (await import('./takeover')).measureTakeover(root, folder, report)
    const measure = LAB_MEASURES.get(args[0] ?? '')
    if (measure) return await measure(root, recordedTape(root, '13-hours') ?? writeDemoTape(folder), folder)
    const named = args[0] && resolve(process.env.INIT_CWD ?? '.', args[0])
    await measureTape(named ?? recordedTape(root) ?? writeDemoTape(folder))
    await measureTrading(root, folder)
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
