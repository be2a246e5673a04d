import { randomBytes } from 'node:crypto'
import postgres, { type Sql } from 'postgres'
import { afterAll, inject } from 'vitest'

const made: string[] = []

function urlOf(name: string) {
  return new URL(`/${name}`, inject('databaseServer')).href
}

function asAdmin<Result>(work: (sql: Sql) => Promise<Result>) {
  const sql = postgres(inject('databaseServer'), { max: 1, onnotice: () => {} })
  return work(sql).finally(() => sql.end())
}

async function create(sql: Sql, template: string) {
  const name = `test_${randomBytes(6).toString('hex')}`
  await sql`create database ${sql(name)} template ${sql(template)}`
  made.push(name)
  return name
}

afterAll(async () => {
  if (made.length === 0) return
  await asAdmin(async (sql) => {
    for (const name of made) await sql`drop database if exists ${sql(name)} with (force)`
  })
})

/** The URL of a new, empty database on a real Postgres. */
export const freshDatabase = () => asAdmin(async (sql) => urlOf(await create(sql, 'template1')))

/** A new copy of the database that `prepare` makes. The first test of the run to ask for `kind` pays for it. */
export function copyOfDatabase(kind: string, prepare: () => Promise<string>) {
  return asAdmin(async (sql) => {
    await sql`select pg_advisory_lock(hashtext(${kind}))`
    const [found] = await sql`select from pg_database where datname = ${kind}`
    if (!found) await sql`alter database ${sql(new URL(await prepare()).pathname.slice(1))} rename to ${sql(kind)}`
    await sql`select pg_advisory_unlock_all()`
    return urlOf(await create(sql, kind))
  })
}
