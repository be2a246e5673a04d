import { availableParallelism } from 'node:os'
import { Command } from 'commander'
import { quote } from '@/lib/core/errors'
import { toDecimal } from '@/lib/core/money'
import { readSlots } from '@/lib/engine/lab/machine'
import { defaultName } from '@/lib/engine/lab/names'
import { choicesOf, codeOf } from '@/lib/engine/lab/settings'
import { FOLDS, MOST_POINTS, readPlan } from '@/lib/engine/lab/sweep/plan'
import { knownWith } from '@/lib/engine/own/shape'
import { lowerPriority } from '@/lib/engine/priority'
import { inspectTapes } from '@/lib/engine/tapes/inspect'
import { openTapes } from '@/lib/feeds/tape/open-tapes'
import type { LabSettingsView, SweepReportView } from '@/lib/views/lab'
import { splitPath } from '@/lib/views/lab-settings'
import { type BacktestFlags, readBacktestOptions } from './backtest/options'
import { badFlag, collect, showProgress } from './flags'
import type { Launcher } from './launcher'
import { loadEnvFile } from './start/env-file'
import { DATA_FLAG, loadChosen } from './strategy/folder'
import { readAxis } from './sweep/read-axis'
import { runHere, type Sweep, type SweepOptions } from './sweep/run-here'
import { steadyFiles } from './sweep/steady-files'
import { summariseSweep } from './sweep/summary'

interface SweepFlags extends BacktestFlags {
  readonly vary: readonly string[]
  readonly random?: string
  readonly seed?: string
  readonly folds?: string
  readonly jobs?: string
  readonly local?: boolean
}

function readWhole(flag: string, text: string | undefined, least: number, most: number): number | undefined {
  if (text === undefined) return undefined
  if (/^\d{1,10}$/.test(text.trim()) && Number(text) >= least && Number(text) <= most) return Number(text)
  throw badFlag(`${flag} must be a whole number from ${least} to ${most}, not ${quote(text)}.`)
}

/** The spans of a sweep that the lab is going to keep are worth a reading of the tapes. */
async function describeTapes(paths: readonly string[], isKept: boolean): Promise<LabSettingsView['tapes']> {
  if (isKept)
    return (await inspectTapes(paths)).map(({ title, origin, from, to }) => ({ id: title, title, origin, from, to }))
  for (const tape of await openTapes(paths)) tape.close()
  return []
}

async function readSweep(
  paths: readonly string[],
  flags: SweepFlags,
  isKept: boolean,
): Promise<Sweep & { name: string }> {
  const axes = flags.vary.map(readAxis)
  const varied = [...new Set(axes.map(({ path }) => splitPath(path)[0]))].filter((id) => id !== 'risk')
  const strategy = flags.strategy ?? (varied.length > 0 ? varied : undefined)
  const { ids, sources } = await loadChosen(strategy ?? [], flags.data)
  const known = knownWith(sources)
  const { config, cash, latencyMs, feeRate } = readBacktestOptions(
    paths,
    { ...flags, strategy: strategy && ids },
    known,
  )
  const choices = choicesOf(config)
  const asked = {
    axes,
    points: readWhole('--random', flags.random, 2, MOST_POINTS),
    seed: readWhole('--seed', flags.seed, 0, 2 ** 31 - 1),
    folds: readWhole('--folds', flags.folds, FOLDS.least, FOLDS.most),
  }
  const plan = readPlan(asked, choices, known)
  const settings = {
    tapes: await describeTapes(paths, isKept),
    ...choices,
    code: codeOf(sources),
    cash: toDecimal(cash),
    latencyMs,
    feeRate: feeRate === undefined ? null : toDecimal(feeRate),
  }
  return { name: defaultName(settings, plan, known), settings, plan, files: await steadyFiles(paths), sources }
}

async function runOnDatabase(
  sweep: Sweep & { name: string },
  options: SweepOptions,
  url: string,
): Promise<SweepReportView> {
  const [{ readDatabaseUrl }, { runQueued }] = await Promise.all([
    import('./start/settings'),
    import('./sweep/run-queued'),
  ])
  return runQueued(sweep, options, readDatabaseUrl(url))
}

async function sweep(paths: string[], flags: SweepFlags, { root }: Launcher): Promise<void> {
  loadEnvFile('.env', process.env)
  const url = flags.local ? undefined : process.env.DATABASE_URL?.trim()
  const slots = readSlots({ '--jobs': flags.jobs }, '--jobs', url ? 0 : 1, availableParallelism())
  const asked = await readSweep(paths, flags, Boolean(url))
  const { settings, plan } = asked
  const options = {
    root,
    slots,
    onProgress: (progress: number) => showProgress(`Sweeping ${plan.points} points: ${Math.floor(progress * 100)}%`),
  }
  lowerPriority()
  const report = await (url ? runOnDatabase(asked, options, url) : runHere(asked, options)).finally(() =>
    showProgress(''),
  )
  const { tapes, ...used } = settings
  process.stdout.write(
    `${flags.json ? JSON.stringify({ settings: used, plan, ...report }) : summariseSweep(plan, report)}\n`,
  )
}

export function sweepCommand(launcher: Launcher): Command {
  return new Command('sweep')
    .description('Try many settings on recorded markets, and rank them on data that the search did not see')
    .argument('<tape...>', 'tapes or folders of them, merged by time')
    .requiredOption(
      '--vary <id.param=values>',
      'A,B,C or FROM:TO:STEP or FROM:TO; with no values, its usual range. Repeatable',
      collect,
    )
    .option('--random <points>', 'draw this many points, in place of the whole grid')
    .option('--seed <number>', 'for --random (default: 1)')
    .option('--folds <number>', `walk-forward folds in the unseen half (default: ${FOLDS.usual})`)
    .option('--strategy <id-or-file>', 'run this strategy; repeatable (default: those that are varied)', collect)
    .option('--set <id.param=value>', 'fix a parameter, or a limit with risk.NAME=VALUE; repeatable', collect)
    .option('--cash <dollars>', 'starting cash (default: 1000)')
    .option('--latency-ms <number>', 'time for an order or a cancel to reach the venue (default: 250)')
    .option('--fee-rate <rate>', 'taker fee rate for all markets (default: each market’s own)')
    .option('--jobs <number>', 'jobs at a time on this machine; 0 leaves all to workers (default: one for each core)')
    .option(...DATA_FLAG)
    .option('--local', 'do not use the queue in DATABASE_URL')
    .option('--json', 'print the whole result as JSON')
    .action((paths: string[], flags: SweepFlags) => sweep(paths, flags, launcher))
}
