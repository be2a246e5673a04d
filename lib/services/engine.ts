import { randomUUID } from 'node:crypto'
import { hostname } from 'node:os'
import { join } from 'node:path'
import {
  type Connection,
  connect,
  type Database,
  databaseUnavailable,
  describeFailure,
  isRejection,
} from '@/db/connect'
import { TowerError } from '@/lib/core/errors'
import { PROCESS_ROLES } from '@/lib/core/process-role'
import { EngineClient } from '@/lib/engine/host/engine-client'
import { type CallInput, type CallName, type CallOutput, type Committed, unwrap } from '@/lib/engine/host/protocol'
import { strategiesFolder } from '@/lib/engine/own/folder'
import { recordingSettings } from '@/lib/feeds/tape/recordings'
import { withDefaults } from '@/lib/log/report'
import { log } from './log'
import { shared } from './shared'

interface Running {
  readonly id: string
  readonly client: EngineClient
  readonly readers: Connection
}

/** Who asks, and of which desk. */
export interface Caller {
  readonly desk: string
  readonly actor: string
}

// The command line and the pages each bundle their own copy of this file, and must share one engine.
const slot = shared<{ running?: Running }>('engine', () => ({}))

function running(): Running {
  const engine = slot.running
  if (!engine) throw new TowerError('unavailable', 'ENGINE_UNAVAILABLE', 'The engine is not running.')
  return engine
}

/** Does nothing if the engine has been started. */
export function startEngine(): void {
  if (slot.running) return
  const { DATABASE_URL: databaseUrl, TOWER_ROOT: root, TOWER_TAPE: path, TOWER_TAPE_SPEED: speed = '1' } = process.env
  if (!databaseUrl || !root) {
    throw new TowerError(
      'invalid',
      'INVALID_SETTING',
      'Start the tower with `npm start` or `npm run dev`, not with next.',
    )
  }
  const id = `oddstower engine ${randomUUID()}`
  slot.running = {
    id,
    client: new EngineClient({
      workerFile: join(root, '.build', 'engine-worker.mjs'),
      databaseUrl,
      session: id,
      name: process.env.TOWER_NAME || hostname(),
      role: PROCESS_ROLES.find((role) => role === process.env.TOWER_ROLE),
      tape: path ? { path, speed: speed === 'max' ? 0 : Number(speed) } : undefined,
      recordings: process.env.TOWER_DATA_DIR ? recordingSettings(process.env.TOWER_DATA_DIR, process.env) : undefined,
      strategiesFolder: process.env.TOWER_DATA_DIR ? strategiesFolder(process.env.TOWER_DATA_DIR) : undefined,
      report: withDefaults(log, { level: 'warn', source: 'engine' }),
    }),
    // Named after the process, so that the others can end what it leaves open when it freezes.
    readers: connect(databaseUrl, { name: `${id} pages`, size: 4, timeoutSeconds: 5 }),
  }
}

/** The id under which this process holds leases. */
export function processId(): string {
  return running().id
}

/** Resolves once every desk is running. `openedDesk` is the tape's, if one was given. */
export async function engineReady(): Promise<{ openedDesk: string }> {
  return unwrap(await running().client.started)
}

/** Cancels open orders, stores that, and ends the engine. The database stays open until `lastWrites` are done. */
export async function stopEngine(lastWrites?: Promise<void>): Promise<void> {
  const engine = slot.running
  if (!engine) return
  const answer = await engine.client.stop()
  await lastWrites
  await engine.readers.close()
  delete slot.running
  unwrap(answer)
}

/** Reaches a desk in whichever process has it. A call that names none gets the whole tower's answer. */
export async function callEngine<Name extends CallName>(name: Name, input: CallInput<Name>): Promise<CallOutput<Name>> {
  return unwrap(await running().client.call(name, input))
}

/** Gives the function that stops listening. */
export function onCommitted(listener: (committed: Committed) => void): () => void {
  const { listeners } = running().client
  listeners.add(listener)
  return () => listeners.delete(listener)
}

/** Tells those who listen, in every process, of rows that were committed outside the engine. */
export function announce(committed: Committed): void {
  const { client } = running()
  for (const listener of client.listeners) listener(committed)
  client.announce({ type: 'committed', committed })
}

/** Has the other processes read again who may come in. */
export function announceAccess(): void {
  slot.running?.client.announce({ type: 'access' })
}

/** Gives the function that stops listening. */
export function onAccessChanged(listener: () => void): () => void {
  const { accessListeners } = running().client
  accessListeners.add(listener)
  return () => accessListeners.delete(listener)
}

export async function readDatabase<Value>(query: (db: Database) => Promise<Value>): Promise<Value> {
  const { db } = running().readers
  try {
    return await query(db)
  } catch (error) {
    throw isRejection(error) ? new Error(describeFailure(error)) : databaseUnavailable(describeFailure(error))
  }
}

/** Reads a desk's stored rows. An unknown desk is an error, never an empty list. */
export async function readDesk<Value>(desk: string, query: (db: Database) => Promise<Value>): Promise<Value> {
  await callEngine('checkDesk', { desk })
  return readDatabase(query)
}
