import { Command } from 'commander'
import { messageOf } from '@/lib/core/errors'
import manifest from '@/package.json'
import { backtestCommand } from './backtest'
import { backupCommand } from './backup'
import { doctorCommand } from './doctor'
import type { Launcher } from './launcher'
import { oneLine } from './one-line'
import { restoreCommand } from './restore'
import { startCommand } from './start'
import { strategyCommand } from './strategy'
import { sweepCommand } from './sweep'
import { tapeCommand } from './tape'
import { workerCommand } from './worker'

function withOneLineErrors(command: Command): Command {
  command.commands.forEach(withOneLineErrors)
  return command.configureOutput({ outputError: (text, write) => write(`${oneLine(text)}\n`) })
}

function fail(error: unknown): void {
  console.error(oneLine(messageOf(error)))
  process.exitCode = 1
}

export function createProgram(launcher: Launcher): Command {
  return new Command('oddstower')
    .description(manifest.description)
    .version(manifest.version)
    .addCommand(startCommand(launcher))
    .addCommand(doctorCommand())
    .addCommand(backtestCommand())
    .addCommand(strategyCommand(launcher))
    .addCommand(sweepCommand(launcher))
    .addCommand(workerCommand(launcher))
    .addCommand(tapeCommand())
    .addCommand(backupCommand(launcher))
    .addCommand(restoreCommand(launcher))
}

export async function main(args: readonly string[], launcher: Launcher): Promise<void> {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` has seen enough.
    if (error.code !== 'EPIPE') fail(`Cannot write the output: ${error.message}`)
    process.exit()
  })
  process.stderr.on('error', () => {})

  await withOneLineErrors(createProgram(launcher)).parseAsync(args, { from: 'user' }).catch(fail)
}
