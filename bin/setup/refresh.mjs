import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { IS_CHECKOUT, inRoot } from './project.mjs'

const HEARTBEAT_MS = 2000
const ABANDONED_MS = 120_000

/**
 * A claim is a file named for a process. One that has had no heartbeat is void, since process ids are reused.
 * @param {string} folder
 * @param {string} pid
 * @returns {boolean}
 */
function isLive(folder, pid) {
  try {
    process.kill(Number(pid), 0)
    return Date.now() - statSync(join(folder, pid)).mtimeMs < ABANDONED_MS
  } catch {
    rmSync(join(folder, pid), { force: true })
    return false
  }
}

/**
 * Does `work` if it is due, in one process at a time; the others wait, and then find it done.
 * `work` claims the step for its child process too, which goes on if this one is killed.
 * @param {{ name: string, isFresh: () => boolean, signal?: AbortSignal, say?: (progress: string) => void }} step
 * @param {(claimFor: (pid: number) => void) => Promise<void>} work
 * @returns {Promise<void>}
 */
export async function refresh({ name, isFresh, signal, say = console.error }, work) {
  if (!IS_CHECKOUT || isFresh()) return
  const folder = inRoot('.build/locks', name)
  mkdirSync(folder, { recursive: true })
  const pids = new Set([String(process.pid)])
  const claim = () => {
    for (const pid of pids) writeFileSync(join(folder, pid), '')
  }
  const release = () => {
    for (const pid of pids) rmSync(join(folder, pid), { force: true })
  }

  // Each contender first shows its own claim and then looks for others, so two can never both win.
  for (let attempt = 1; ; attempt++) {
    claim()
    if (!readdirSync(folder).some((pid) => !pids.has(pid) && isLive(folder, pid))) break
    release()
    if (attempt === 20) say(`Waiting for another command to finish the ${name}`)
    await sleep(50 + Math.random() * 200, undefined, { signal })
  }

  const heartbeat = setInterval(claim, HEARTBEAT_MS)
  try {
    if (isFresh()) return
    await work((pid) => {
      pids.add(String(pid))
      claim()
    })
  } finally {
    clearInterval(heartbeat)
    release()
  }
}
