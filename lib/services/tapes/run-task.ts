import { join } from 'node:path'
import { TowerError } from '@/lib/core/errors'
import type { TapeTask, TaskAnswer, TaskInput, TaskOutput } from '@/lib/engine/tapes/tasks'
import { log } from '@/lib/services/log'

const MOST_AT_ONCE = 2

let running = 0
const waiting: (() => void)[] = []

function inProcess(request: object, signal: AbortSignal | undefined): Promise<TaskAnswer> {
  // Imported by name, the pages' bundler would try to follow the path.
  const { fork } = process.getBuiltinModule('node:child_process')
  const file = join(process.env.TOWER_ROOT ?? '', '.build', 'tape-worker.mjs')
  return new Promise((resolve, reject) => {
    // It needs no setting, and so gets no secret.
    const child = fork(file, {
      execArgv: [],
      env: { NODE_ENV: process.env.NODE_ENV },
      signal,
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    })
    child.stderr?.on('data', (text) => log(String(text).trim(), { level: 'error', source: 'tapes' }))
    child.once('message', (answer: TaskAnswer) => {
      resolve(answer)
      child.disconnect()
    })
    child.on('error', (error) => signal?.aborted || reject(error))
    child.once('exit', (code, cause) => {
      const message = `Reading the tape was broken off (${cause ?? `exit code ${code}`}).`
      reject(new TowerError('unavailable', 'TAPE_WORK_FAILED', message))
    })
    child.send(request, () => undefined)
  })
}

/** Runs in a process of low priority, so that neither a page nor a desk waits for it. */
export async function runTask<Name extends TapeTask>(
  name: Name,
  input: TaskInput<Name>,
  signal?: AbortSignal,
): Promise<TaskOutput<Name>> {
  if (running < MOST_AT_ONCE) running++
  else await new Promise<void>((resolve) => waiting.push(resolve))
  try {
    const answer = await inProcess({ name, input }, signal)
    if (!('code' in answer)) return answer.value as TaskOutput<Name>
    throw new TowerError(answer.kind, answer.code, answer.message, answer.problems)
  } finally {
    const next = waiting.shift()
    if (next) next()
    else running--
  }
}
