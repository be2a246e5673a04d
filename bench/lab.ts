import { execFile, spawn } from 'node:child_process'
import { createWriteStream } from 'node:fs'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { promisify } from 'node:util'
import { createGzip } from 'node:zlib'
import { runReport } from '@/lib/engine/lab/report/run-report'
import { choicesOf, configOf } from '@/lib/engine/lab/settings'
import { openLines } from '@/lib/feeds/tape/lines'
import { openTapes } from '@/lib/feeds/tape/open-tapes'
import { STRATEGIES } from '@/lib/strategies/registry'
import { ownHeap } from './heap'
import { percentile } from './statistics'

const DAY_MS = 86_400_000
/** So that no point is cheap for having been stopped. */
const NO_LOSS_LIMIT = ['--set', 'risk.dailyLoss=100000', '--cash', '100000']
const PRINT_PEAK = `data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))`

/** Ten values of each of two parameters. */
const GRIDS = {
  momentum: ['momentum.threshold=1:5.5:0.5', 'momentum.target=2:20:2'],
  maker: ['maker.halfSpread=1:5.5:0.5', 'maker.skew=0:4.5:0.5'],
}

interface Cost {
  readonly ms: number
  readonly peakMegabytes: number
}

async function costOf(root: string, args: readonly string[]): Promise<Cost> {
  const started = performance.now()
  const command = ['--import', PRINT_PEAK, join(root, 'bin', 'oddstower.mjs'), ...args, ...NO_LOSS_LIMIT]
  const { stderr } = await promisify(execFile)(process.execPath, command)
  const peaks = [...stderr.matchAll(/^peak (\d+)/gm)].map(([, kilobytes]) => Number(kilobytes))
  return { ms: performance.now() - started, peakMegabytes: Math.max(...peaks) / 1024 }
}

const varying = (axes: readonly string[]): string[] => ['--local', ...axes.flatMap((axis) => ['--vary', axis])]

/** Whole commands, as a user would time them. */
export async function measureSweep(
  root: string,
  tape: string,
  strategy: keyof typeof GRIDS,
): Promise<Record<'oneMs' | 'allCoresMs' | 'oneCoreMs', number>> {
  const runs = []
  for (let round = 0; round < 3; round++) runs.push((await costOf(root, ['backtest', tape, '--strategy', strategy])).ms)
  const sweep = ['sweep', tape, ...varying(GRIDS[strategy])]
  return {
    oneMs: percentile(runs, 50),
    allCoresMs: (await costOf(root, sweep)).ms,
    oneCoreMs: (await costOf(root, [...sweep, '--jobs', '1'])).ms,
  }
}

/** The tape again on each of the following days, with new ids for its markets. It must span less than a day. */
export async function repeatTape(tape: string, times: number, folder: string): Promise<string> {
  async function* lines(): AsyncGenerator<string> {
    for (let round = 0; round < times; round++) {
      for await (const chunk of (await openLines(tape)).chunks) {
        const events = chunk.map((line) => JSON.parse(line)).filter(({ tape }) => round === 0 || !tape)
        for (const event of events) {
          for (const key of ['t', 'opensAt', 'closesAt']) if (key in event) event[key] += round * DAY_MS
          for (const key of ['id', 'market', 'event']) if (typeof event[key] === 'string') event[key] += `-${round}`
        }
        yield events.map((event) => `${JSON.stringify(event)}\n`).join('')
      }
    }
  }
  const path = join(folder, `${times}-times.jsonl.gz`)
  await pipeline(lines, createGzip({ level: 1 }), createWriteStream(path))
  return path
}

/** The most that a lab report holds on to, looked at after a collection at each twentieth of the tape. */
async function heapOfReport(tape: string): Promise<number> {
  let [looks, most] = [0, 0]
  function tell(progress: number): void {
    if (progress * 20 < looks) return
    looks++
    most = Math.max(most, ownHeap())
  }
  const { strategies, risk } = choicesOf(configOf({ strategies: { maker: {} } }, STRATEGIES))
  const settings = {
    tapes: [],
    code: {},
    strategies,
    risk: { ...risk, dailyLoss: '100000' },
    cash: '100000',
    latencyMs: 250,
    feeRate: null,
  }
  await runReport(settings, { tapes: await openTapes([tape]), strategies: STRATEGIES, tell })
  return most
}

/** In megabytes. */
export async function measureMemory(
  root: string,
  tape: string,
): Promise<Record<'backtest' | 'sweep' | 'reportHeap', number>> {
  return {
    backtest: (await costOf(root, ['backtest', tape])).peakMegabytes,
    sweep: (await costOf(root, ['sweep', tape, '--jobs', '1', ...varying(['maker.halfSpread=2,4'])])).peakMegabytes,
    reportHeap: await heapOfReport(tape),
  }
}

/** Runs `work` while a sweep that is too large to end keeps every core busy. */
export async function underSweep<Value>(root: string, tape: string, work: () => Promise<Value>): Promise<Value> {
  const args = ['sweep', tape, ...varying([...GRIDS.maker, 'maker.budget=6:15:1']), ...NO_LOSS_LIMIT]
  const sweep = spawn(process.execPath, [join(root, 'bin', 'oddstower.mjs'), ...args], { stdio: 'ignore' })
  try {
    const value = await work()
    if (sweep.exitCode !== null) throw new Error('The sweep ended before the measure did.')
    return value
  } finally {
    sweep.kill()
  }
}
