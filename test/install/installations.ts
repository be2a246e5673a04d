import { execFile } from 'node:child_process'
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { handOver, unprivilegedAccount } from '@/db/embedded/account'
import { ROOT, scratchFolder } from '@/test/support/tower'

export const scratch = scratchFolder()
chmodSync(scratch, 0o755)

/** Root may write anywhere, so it would prove nothing about a read-only folder. */
const nobody = unprivilegedAccount(scratch)

// `npm run` names the checkout in these, and puts its tools on the PATH.
const fromNpm = Object.keys(process.env).filter((name) => /^(npm_|INIT_CWD$|NODE_ENV$)/.test(name))
const usersShell = {
  ...Object.fromEntries(fromNpm.map((name) => [name, undefined])),
  PATH: process.env.PATH?.replace(/[^:]*node_modules\/\.bin:/g, ''),
  npm_config_update_notifier: 'false',
}

export async function run([program = '', ...args]: string[], cwd: string, { account = undefined, env = {} } = {}) {
  const options = { cwd, env: { ...process.env, ...usersShell, ...env }, maxBuffer: 2 ** 26, ...account }
  return (await promisify(execFile)(program, args, options)).stdout
}

function makeFolder(name: string, account?: typeof nobody) {
  const folder = join(scratch, name)
  mkdirSync(folder)
  handOver(folder, account)
  return folder
}

async function install(name: string, args: string[], account?: typeof nobody) {
  const folder = makeFolder(`${name} install`, account)
  const home = makeFolder(`${name} home`, account)
  const user = { account, env: { ...usersShell, ...(account && { HOME: home }) } }
  // Without one, npm would look for a project in the folders above.
  writeFileSync(join(folder, 'package.json'), '{}')
  chmodSync(join(folder, 'package.json'), 0o666)
  const began = performance.now()
  await run(['npm', 'install', '--prefer-offline', '--no-audit', ...args], folder, user)
  const seconds = Math.round((performance.now() - began) / 1000)
  const megabytes = Number.parseInt(await run(['du', '-sm', 'node_modules'], folder), 10)
  console.log(`The ${name} installed in ${seconds} s, and takes ${megabytes} MB`)
  return { folder, home, user, installed: join(folder, 'node_modules/oddstower') }
}

/** The hard way: by an ordinary user, without install scripts, into a folder that is then made read-only. */
export async function installTarball() {
  const [packed] = JSON.parse(await run(['npm', 'pack', '--json', '--pack-destination', scratch], ROOT))
  console.log(`The tarball is ${(packed.size / 1e6).toFixed(1)} MB, and holds ${packed.entryCount} files`)
  const installation = await install('tarball', ['--ignore-scripts', join(scratch, packed.filename)], nobody)
  await run(['chmod', '-R', 'a-w', '.'], installation.folder)
  return installation
}

/** The repository holds the checkout as it is now, committed or not. */
export async function installFromGit() {
  const repository = makeFolder('repository')
  const git = (...args: string[]) => run(['git', '--git-dir', repository, ...args], ROOT)
  await git('init', '--bare')
  await git('--work-tree', ROOT, 'add', '--all')
  const identity = ['user.name=test', 'user.email=test@example.com', 'commit.gpgsign=false']
  await git('--work-tree', ROOT, ...identity.flatMap((setting) => ['-c', setting]), 'commit', '-n', '-m', 'Checkout')
  return install('git URL', [`git+${pathToFileURL(repository)}`])
}

export type Installation = Awaited<ReturnType<typeof install>>
