import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { lowerPriority } from '@/lib/engine/priority'

const STOP_PATIENCE_MS = 3000
/** One that cannot start must not be started again in a tight loop. */
const RESTART_MS = 5000
/** It runs users' code, so it gets none of the tower's keys. */
const PASSED_ON = /^(PATH|TMPDIR|TEMP|TMP|TZ|SystemRoot|NODE_EXTRA_CA_CERTS|PGSSL\w+|TOWER_LOG_\w+)$/i

export interface LocalWorkerOptions {
  readonly databaseUrl: string
  readonly root: string
  readonly slots: number
}

/** A worker in a process beside this one, started when there is work. It ends when this one does, however that ends. */
export class LocalWorker {
  private child: ChildProcess | null = null
  private startedAt = Number.NEGATIVE_INFINITY

  constructor(private readonly options: LocalWorkerOptions) {}

  ensure(): void {
    const { databaseUrl, root, slots } = this.options
    if (this.child || slots === 0 || performance.now() - this.startedAt < RESTART_MS) return
    const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => PASSED_ON.test(name)))
    const child = spawn(process.execPath, [join(root, '.build', 'lab-worker.mjs'), root, String(slots)], {
      env: { ...env, NODE_ENV: 'production', DATABASE_URL: databaseUrl },
      stdio: ['pipe', 'ignore', 'inherit'],
    })
    if (child.pid) lowerPriority(child.pid)
    const forget = (): void => {
      if (this.child === child) this.child = null
    }
    child.on('exit', forget).on('error', forget)
    child.stdin?.on('error', () => {})
    this.child = child
    this.startedAt = performance.now()
  }

  async stop(): Promise<void> {
    const { child } = this
    if (!child) return
    const late = setTimeout(() => child.kill('SIGKILL'), STOP_PATIENCE_MS)
    child.stdin?.end()
    await once(child, 'exit').finally(() => clearTimeout(late))
  }
}
