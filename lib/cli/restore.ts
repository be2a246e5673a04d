import { Command, Option } from 'commander'
import type { RestoreFlags } from './backup/run-restore'
import type { Launcher } from './launcher'

export function restoreCommand({ root }: Launcher): Command {
  return new Command('restore')
    .description('Load a backup into the embedded database or DATABASE_URL, and the data folder')
    .argument('<file>', 'a file that backup wrote')
    .option('--data <folder>', 'the tower’s data folder (default: TOWER_DATA_DIR, or a per-user folder)')
    .option('--replace', 'replace what the database and the data folder hold')
    .addOption(new Option('--check', 'only check the file, and change nothing').conflicts('replace'))
    .action(async (file: string, flags: RestoreFlags) => {
      const { runRestore } = await import('./backup/run-restore')
      await runRestore(file, flags, root)
    })
}
