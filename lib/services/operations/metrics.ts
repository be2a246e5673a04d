import { AggregatorRegistry } from 'prom-client'
import { countUnsent } from '@/db/queries/deliveries'
import { CHANNELS } from '@/lib/core/channel'
import { Readings } from '@/lib/engine/host/meters/readings'
import { watchThread } from '@/lib/engine/host/meters/thread-meter'
import { countOpenStreams } from '@/lib/services/access/streams'
import { callEngine, readDatabase } from '@/lib/services/engine'
import { probe } from '@/lib/services/probe'
import { shared } from '@/lib/services/shared'
import type { StorageView } from '@/lib/views/storage'
import manifest from '@/package.json'
import { getStorage } from './storage'

const HELPS = {
  build_info: 'Always 1. Has the versions of the tower and of Node.',
  engine_up: '1 when this process’s engine answers.',
  damaged_desks: 'Desks that could not be loaded.',
  database_up: '1 when the database answers this process, and its desks can write.',
  database_size_bytes: 'The whole database. Every process that shares it reports the same.',
  stored_bytes: 'Tables and their indexes, by kind.',
  stored_rows: 'Rows by kind, as Postgres estimates them.',
  last_pruned_timestamp_seconds: 'When a round of retention last ended.',
  outbox_deliveries: 'Alerts that a channel has not delivered.',
  open_streams: 'Event streams that this process serves.',
  disk_free_bytes: 'Free on the disk of the data folder.',
  disk_size_bytes: 'Size of the disk of the data folder.',
  folder_bytes: 'Files in the data folder.',
  process_resident_memory_bytes: 'Memory of the whole process.',
  process_cpu_seconds_total: 'Processor time of the whole process.',
  process_start_time_seconds: 'When the process started.',
} as const

type Tower = Readings<keyof typeof HELPS>

function addProcess(tower: Tower): void {
  const { user, system } = process.cpuUsage()
  tower.add('build_info', 1, { version: manifest.version, node: process.versions.node })
  tower.add('open_streams', countOpenStreams())
  tower.add('process_resident_memory_bytes', process.memoryUsage.rss())
  tower.add('process_cpu_seconds_total', (user + system) / 1e6)
  tower.add('process_start_time_seconds', Math.round(performance.timeOrigin / 1000))
}

function addStorage(tower: Tower, { disk, database, folders }: StorageView): void {
  for (const { id: folder, bytes } of folders) tower.add('folder_bytes', bytes, { folder })
  if (disk) {
    tower.add('disk_free_bytes', disk.freeBytes)
    tower.add('disk_size_bytes', disk.totalBytes)
  }
  if (!database) return
  tower.add('database_size_bytes', database.bytes)
  if (database.prunedAt !== null) tower.add('last_pruned_timestamp_seconds', database.prunedAt / 1000)
  for (const { id: kind, bytes, rows } of database.parts) {
    tower.add('stored_bytes', bytes, { kind })
    tower.add('stored_rows', rows, { kind })
  }
}

/** Of this process, in Prometheus's text format. What cannot be read is left out, and never given as zero. */
export async function getMetrics(): Promise<{ text: string; contentType: string }> {
  const readThread = shared('main thread', () => watchThread('main'))
  const [engine, unsent, storage] = await Promise.all([
    probe(callEngine('getMetrics', null)),
    probe(readDatabase(countUnsent)),
    getStorage(),
  ])
  const tower = new Readings(HELPS)
  addProcess(tower)
  addStorage(tower, storage)
  tower.add('engine_up', engine !== null)
  tower.add('database_up', unsent !== null && engine?.databaseUp !== false)
  if (engine) tower.add('damaged_desks', engine.damagedDesks)
  if (unsent) {
    const none = CHANNELS.map((channel) => ({ channel, state: 'waiting', count: 0 }))
    for (const { count, ...labels } of [...none, ...unsent]) tower.add('outbox_deliveries', count, labels)
  }
  const registry = AggregatorRegistry.aggregate([
    await tower.families(),
    await readThread(),
    ...(engine?.families ?? []),
  ])
  return { text: await registry.metrics(), contentType: registry.contentType }
}
