import { fork } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { expect, onTestFinished } from 'vitest'
import type {
  Answer,
  CallInput,
  CallName,
  CallOutput,
  Committed,
  FromWorker,
  HostSettings,
} from '@/lib/engine/host/protocol'
import { ROOT } from '@/test/support/tower'
import { QUICK } from './pace'

/** The engine in a process of its own, which a test can kill. */
export async function startEngine(
  databaseUrl: string,
  serverSettings: Record<string, string>,
  more: Partial<HostSettings> = {},
) {
  const settings = JSON.stringify({ databaseUrl, session: crypto.randomUUID(), ...QUICK, ...more })
  const env = { ...serverSettings, NODE_ENV: 'test' } as const
  const child = fork(
    join(ROOT, 'test/engine/real/engine-process.mjs'),
    [join(ROOT, '.build/engine-worker.mjs'), settings],
    { env, execArgv: [] },
  )
  const dead = once(child, 'exit').then(() => null)
  const waiting = new Map<number, (answer: Answer<unknown>) => void>()
  const log: string[] = []
  const commits: Committed[] = []
  const started = new Promise((resolve) => waiting.set(0, resolve))
  child
    .on('error', () => {})
    .on('message', (message: FromWorker) => {
      if (message.type === 'report') log.push(message.line)
      else if (message.type === 'committed') commits.push(message.committed)
      else if (message.type !== 'access') waiting.get(message.type === 'answer' ? message.id : 0)?.(message.answer)
    })
  const kill = () => void child.kill('SIGKILL')
  onTestFinished(kill)
  expect(await started).toHaveProperty('value')

  /** Null if the process dies first. */
  function ask(message: object) {
    const id = waiting.size
    return Promise.race([
      dead,
      new Promise<Answer<unknown>>((resolve) => waiting.set(id, resolve) && child.send({ ...message, id }, () => {})),
    ])
  }
  const call = <Name extends CallName>(name: Name, input: CallInput<Name>) =>
    ask({ type: 'call', name, input }) as Promise<Answer<CallOutput<Name>> | null>
  const tower = async () => {
    const answer = await call('getTower', { desk: 'real' })
    return answer && 'value' in answer ? answer.value : null
  }
  const signal = (name: 'SIGSTOP' | 'SIGCONT') => void child.kill(name)
  return { call, tower, kill, signal, dead, log, commits, stop: () => ask({ type: 'stop' }) }
}
