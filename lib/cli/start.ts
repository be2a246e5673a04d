import { Command } from 'commander'
import { messageOf, TowerError } from '@/lib/core/errors'
import { KnownSecrets } from '@/lib/log/known-secrets'
import type { Launcher } from './launcher'
import { oneLine } from './one-line'
import { loadEnvFile } from './start/env-file'
import { readStartSettings, type StartFlags } from './start/settings'

async function start(flags: StartFlags, launcher: Launcher): Promise<void> {
  loadEnvFile('.env', process.env)
  const settings = readStartSettings(flags, process.env)
  const { runTower } = await import('./start/run-tower')
  await runTower(settings, launcher)
}

/** Our own messages quote no secret. A library's might. */
function describe(error: unknown): string {
  return error instanceof TowerError ? error.message : new KnownSecrets(process.env).hideIn(messageOf(error))
}

export function startCommand(launcher: Launcher): Command {
  return new Command('start')
    .description('Run the tower')
    .option('--port <number>', 'port to listen on; 0 picks a free one (default: PORT, or 3000)')
    .option('--host <address>', 'address to listen on; any but loopback needs TOWER_PASSWORD (default: 127.0.0.1)')
    .option(
      '--data <folder>',
      'where the embedded database and the tapes live (default: TOWER_DATA_DIR, or a per-user folder)',
    )
    .option('--tape <file>', 'add and open a desk that replays this tape')
    .option('--speed <times>', 'replay speed: a multiplier, or "max" (default: 1)')
    .option('--role <role>', 'all, pages or desks, where processes share DATABASE_URL (default: TOWER_ROLE, or all)')
    .action(async (flags: StartFlags) => {
      const failure = await start(flags, launcher).then(
        () => '',
        (error) => `${oneLine(describe(error))}\n`,
      )
      // Next leaves timers and watchers behind, so the process would not end by itself.
      process.stderr.write(failure, () => process.exit(failure ? 1 : 0))
    })
}
