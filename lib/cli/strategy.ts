import { mkdir, readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { Command, Option } from 'commander'
import { messageOf, TowerError } from '@/lib/core/errors'
import { idOfFile, listStrategyFiles, loadStrategyFile } from '@/lib/engine/own/files'
import { requireId } from '@/lib/engine/own/source'
import { fromTemplate, TEMPLATES, type TemplateName } from '@/lib/views/strategy-templates'
import type { Launcher } from './launcher'
import { DATA_FLAG, readStrategiesFolder } from './strategy/folder'

const TYPES = 'oddstower.d.ts'
/** No DOM and no Node, so that an editor marks what the sandbox lacks. */
const TSCONFIG = {
  compilerOptions: { target: 'ES2023', lib: ['ES2023'], module: 'preserve', strict: true, noEmit: true, types: [] },
}
const CONSOLE = '\ndeclare const console: { log(...values: unknown[]): void }\n'

function keepExisting(error: NodeJS.ErrnoException): void {
  if (error.code !== 'EEXIST') throw error
}

async function create(name: string, flags: { data?: string; template: TemplateName }, root: string): Promise<void> {
  const id = /[\\/]/.test(name) ? name : idOfFile(name.trim())
  requireId(id)
  const folder = readStrategiesFolder(flags.data)
  const path = join(folder, `${id}.ts`)
  const existing = (await listStrategyFiles(folder)).find((other) => idOfFile(other) === id)
  if (existing) throw new TowerError('conflict', 'STRATEGY_EXISTS', `${existing} already exists. Choose another name.`)
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 })
    await writeFile(path, fromTemplate(flags.template, id), { flag: 'wx' })
    // A copy would keep the mode of a read-only installation's file.
    await writeFile(join(folder, TYPES), (await readFile(join(root, 'public', TYPES), 'utf8')) + CONSOLE)
    await writeFile(join(folder, 'tsconfig.json'), `${JSON.stringify(TSCONFIG, null, 2)}\n`, { flag: 'wx' }).catch(
      keepExisting,
    )
  } catch (error) {
    throw new TowerError('invalid', 'CANNOT_WRITE', `Cannot write the strategy: ${messageOf(error)}`)
  }
  process.stdout.write(`${path}\n`)
  console.error(`Try it with: oddstower backtest TAPE --strategy ${JSON.stringify(path)}`)
}

async function check(path: string): Promise<void> {
  const { id, manifest } = await loadStrategyFile(path)
  process.stdout.write(`${id} loads: ${manifest.name}\n`)
}

export function strategyCommand({ root }: Launcher): Command {
  const template = new Option('--template <name>', 'what to start from').choices(Object.keys(TEMPLATES))
  return new Command('strategy')
    .description('Write your own strategies')
    .addCommand(
      new Command('new')
        .description('Write a commented strategy into the tower’s folder of strategies, and print its path')
        .argument('<name>', 'its id, such as buy-the-dip')
        .addOption(template.default('favourite'))
        .option(...DATA_FLAG)
        .action((name, flags) => create(name, flags, root)),
    )
    .addCommand(
      new Command('check')
        .description('Load a strategy as the tower would, and name the line of any error')
        .argument('<file>')
        .action(check),
    )
}
