// Used by Vitest and by Playwright, so it imports neither.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { type AddressInfo, createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))
export const ODDSTOWER = [process.execPath, join(ROOT, 'bin', 'oddstower.mjs')]

const deadEnd = createServer((socket) => socket.destroy()).unref()
await once(deadEnd.listen(0, '127.0.0.1'), 'listening')
const nowhere = `127.0.0.1:${(deadEnd.address() as AddressInfo).port}`

/** Every outside service is a server of ours that hangs up, unless a test gives the URL of its own fake. */
export const OFFLINE = {
  POLYMARKET_GAMMA_URL: `http://${nowhere}`,
  POLYMARKET_CLOB_URL: `http://${nowhere}`,
  POLYMARKET_DATA_URL: `http://${nowhere}`,
  POLYMARKET_RELAYER_URL: `http://${nowhere}`,
  POLYMARKET_SITE_URL: `http://${nowhere}`,
  POLYGON_RPC_URL: `http://${nowhere}`,
  POLYMARKET_WS_URL: `ws://${nowhere}`,
  POLYBOLT_WS_URL: `ws://${nowhere}`,
  POLYNODE_WS_URL: `ws://${nowhere}`,
  BINANCE_WS_URL: `ws://${nowhere}`,
  BINANCE_API_URL: `http://${nowhere}`,
  BINANCE_FUTURES_WS_URL: `ws://${nowhere}`,
  COINBASE_WS_URL: `ws://${nowhere}`,
  COINBASE_API_URL: `http://${nowhere}`,
  KALSHI_API_URL: `http://${nowhere}`,
  KALSHI_WS_URL: `ws://${nowhere}`,
  LIMITLESS_API_URL: `http://${nowhere}`,
  LIMITLESS_WS_URL: `ws://${nowhere}`,
  TELEGRAM_API_URL: `http://${nowhere}`,
  X_API_URL: `http://${nowhere}`,
  BASE_RPC_URL: `http://${nowhere}`,
  ARBITRUM_RPC_URL: `http://${nowhere}`,
  ETHEREUM_RPC_URL: `http://${nowhere}`,
  FINNHUB_URL: `http://${nowhere}`,
  DIMES_URL: `http://${nowhere}`,
  COINMARKETCAP_URL: `http://${nowhere}`,
  OLLAMA_URL: `http://${nowhere}`,
  ANTHROPIC_URL: `http://${nowhere}`,
}

export interface CommandOptions {
  env?: Record<string, string | undefined>
  /** By default an empty folder, so that the developer's .env is not read. */
  cwd?: string
  /** Gives the command a process group of its own, as a terminal does. */
  ownGroup?: boolean
  /** Another user to run it as, which only root can ask for. */
  account?: { uid: number; gid: number }
}

export interface TowerOptions extends CommandOptions {
  args?: string[]
  /** Kept when the tower stops. Without one, the tower gets a new folder that `stop` removes. */
  dataDir?: string
  /** What runs the tower, up to its flags. */
  command?: string[]
}

export const scratchFolder = () => mkdtempSync(join(tmpdir(), 'oddstower test '))

/** Runs a command with none of the developer's own settings. */
export function spawnCommand([program = '', ...args]: string[], { env, cwd, ownGroup, account }: CommandOptions = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) =>
      !/^(TOWER_|POLYMARKET_|CHAINLINK_|POLYNODE_|COINMARKETCAP_|FINNHUB_|OLLAMA_|ANTHROPIC_|MODEL_|TELEGRAM_|ALERT_WEBHOOK_|X_API_|X_ACCESS_|NODE_ENV$)/.test(
        name,
      ),
  )
  const folder = cwd ?? scratchFolder()
  const child = spawn(program, args, {
    ...account,
    cwd: folder,
    detached: ownGroup,
    // A .env in `cwd` is read only by tests that unset these.
    env: { ...(Object.fromEntries(inherited) as NodeJS.ProcessEnv), PORT: '', DATABASE_URL: '', ...OFFLINE, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  })
  const seen = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => {
      seen[name] += text
    })
  }
  const abandon = () => child.kill('SIGTERM')
  process.on('exit', abandon)
  const ended = once(child, 'close').then(([code]) => {
    process.off('exit', abandon)
    if (!cwd) rmSync(folder, { recursive: true })
    return { code: code as number | null, ...seen }
  })
  return { child, seen, ended }
}

/** Runs `oddstower` to its end. */
export const runOddstower = (args: string[], options?: CommandOptions) =>
  spawnCommand([...ODDSTOWER, ...args], options).ended

/** Starts a tower without waiting for it. */
export function spawnTower({
  args = [],
  dataDir: given,
  command = [...ODDSTOWER, 'start'],
  ...rest
}: TowerOptions = {}) {
  const dataDir = given ?? scratchFolder()
  const { child, seen, ended } = spawnCommand([...command, '--port', '0', '--data', dataDir, ...args], rest)
  const output = () => seen.stderr + seen.stdout
  const signal = (name: NodeJS.Signals) => {
    if (child.exitCode === null && child.signalCode === null) {
      process.kill(rest.ownGroup ? -Number(child.pid) : Number(child.pid), name)
    }
    return ended
  }
  return {
    dataDir,
    pid: Number(child.pid),
    output,
    ended,
    signal,
    /** Resolves to the first match of `pattern` in the output. */
    printed: (pattern: RegExp) =>
      new Promise<RegExpExecArray>((resolve, reject) => {
        const look = () => {
          const match = pattern.exec(output())
          if (match) resolve(match)
        }
        child.stdout.on('data', look)
        child.stderr.on('data', look)
        look()
        ended.then(() => reject(new Error(`The tower ended before it printed ${pattern}:\n${output()}`)))
      }),
    kill: () => signal('SIGKILL'),
    async stop() {
      const result = await signal('SIGTERM')
      if (!given) rmSync(dataDir, { recursive: true, force: true, maxRetries: 10 })
      return result
    },
  }
}

/** Starts a real tower on a free port. `url` has no path; `desk` is the one that it opened. */
export async function startTower(options?: TowerOptions) {
  const tower = spawnTower(options)
  const [, printed = ''] = await tower.printed(/running at (http\S+)\n/).catch(async (error) => {
    await tower.stop()
    throw error
  })
  const address = new URL(printed)
  return { ...tower, url: address.origin, desk: address.searchParams.get('desk') ?? 'demo' }
}

export type Tower = Awaited<ReturnType<typeof startTower>>

/** For a tower whose demo desk the test does not read. Filling that desk is most of a first start. */
export const EMPTY_DEMO = { TOWER_DEMO_MINUTES: '0' }
