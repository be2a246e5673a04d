// Vitest's global setup: one real Postgres for the whole run. Tests that stop or kill a server start their own.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { TestProject } from 'vitest/node'
import { unprivilegedAccount } from '../../db/embedded/account'
import { findBinaries, installFolders } from '../../db/embedded/binaries'
import { createCluster, DATABASE_USER, PASSWORD_FILE } from '../../db/embedded/create-cluster'
import { readPidFile } from '../../db/embedded/run-server'
import { lastLoggedError, supervise } from '../../db/embedded/supervise'
import { freePort } from './processes'

declare module 'vitest' {
  interface ProvidedContext {
    databaseServer: string
  }
}

export default async function startServer(project: TestProject) {
  const folder = mkdtempSync(join(tmpdir(), 'oddstower-test-'))
  const cluster = join(folder, 'postgres')
  const account = unprivilegedAccount(cluster)
  const binaries = findBinaries(account, cluster, installFolders())
  const installation = { account, binaries, logFile: join(folder, 'postgres.log') }
  await createCluster(installation, cluster)

  const port = await freePort()
  // These data end with the run, so they need not survive a power cut.
  const settings = ['fsync=off', 'full_page_writes=off', 'max_connections=500', `port=${port}`]
  const args = [...settings, 'listen_addresses=127.0.0.1', 'unix_socket_directories='].flatMap((one) => ['-c', one])
  const server = supervise(installation, 'postgres', cluster, (path) => ['-D', path, ...args])
  while (!readPidFile(cluster).ready) {
    if (!server.running) throw new Error(`The tests' Postgres did not start: ${lastLoggedError(installation)}`)
    await sleep(20)
  }

  const password = readFileSync(join(cluster, PASSWORD_FILE), 'utf8')
  project.provide('databaseServer', `postgres://${DATABASE_USER}:${password}@127.0.0.1:${port}/postgres`)
  return async () => {
    await server.stop()
    rmSync(folder, { recursive: true, force: true })
  }
}
