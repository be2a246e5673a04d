import { Command } from 'commander'
import type { BackupFlags } from './backup/run-backup'
import type { Launcher } from './launcher'

export function backupCommand({ root }: Launcher): Command {
  return new Command('backup')
    .description('Write the database, recordings, tapes and your strategies to one file, also while the tower runs')
    .argument('[file]', 'the file to write, or a folder for one named by the time (default: the current folder)')
    .option('--data <folder>', 'the tower’s data folder (default: TOWER_DATA_DIR, or a per-user folder)')
    .option('--database-only', 'leave out the data folder’s files')
    .option('--replace', 'replace the file if it exists')
    .action(async (file: string | undefined, flags: BackupFlags) => {
      const { runBackup } = await import('./backup/run-backup')
      await runBackup(file ?? '.', flags, root)
    })
}
