import { type MigrationMeta, readMigrationFiles } from 'drizzle-orm/migrator'
import type { Pool } from '@/db/connect'
import { JOURNAL } from '@/db/migrate'
import { quoted } from './session'

export type Migration = MigrationMeta

export const JOURNAL_TABLE: string = JOURNAL.migrationsTable

/** In an order in which they can be dropped. */
const KINDS = ['materialized view', 'view', 'table', 'function', 'sequence', 'type'] as const
type Kind = (typeof KINDS)[number]
export type OwnObjects = Readonly<Record<Kind, ReadonlySet<string>>>

const NAME = String.raw`(?:"?public"?\.)?"?(\w+)"?`
const DEFINITION = new RegExp(
  String.raw`^\s*(create|drop|alter)(?: or replace| unlogged)? (${KINDS.join('|')})(?: if(?: not)? exists)? ${NAME}(?: rename to ${NAME})?`,
  'gim',
)

export function readMigrations(migrationsFolder: string): Migration[] {
  return readMigrationFiles({ migrationsFolder })
}

/** A migration is known by its time in the journal. */
export function upTo(migrations: readonly Migration[], last: number): Migration[] {
  return migrations.filter(({ folderMillis }) => folderMillis <= last)
}

/** What these migrations leave in a database. Anything else there belongs to another program. */
export function objectsOf(migrations: readonly Migration[]): OwnObjects {
  const objects = Object.fromEntries(KINDS.map((kind) => [kind, new Set<string>()])) as Record<Kind, Set<string>>
  const text = migrations.flatMap(({ sql }) => sql).join('\n')
  for (const [, verb = '', kind = '', name = '', renamed] of text.matchAll(DEFINITION)) {
    const names = objects[kind.toLowerCase() as Kind]
    if (/drop/i.test(verb) || renamed) names.delete(name)
    if (/create/i.test(verb) || renamed) names.add(renamed ?? name)
  }
  return objects
}

/** Without CASCADE, so that another program's view or key stops it and is not lost. */
export async function dropObjects({ $client: sql }: Pool, objects: OwnObjects): Promise<void> {
  for (const kind of KINDS) {
    const names = [...objects[kind], ...(kind === 'table' ? [JOURNAL_TABLE] : [])]
    if (names.length > 0) await sql.unsafe(`drop ${kind} if exists ${names.map(quoted).join(', ')}`)
  }
}

/** As Drizzle's migrator does, but inside the caller's transaction, and only as far as asked. */
export async function applyMigrations({ $client: sql }: Pool, migrations: readonly Migration[]): Promise<void> {
  await sql`create table if not exists ${sql(JOURNAL_TABLE)} (id serial primary key, hash text not null, created_at bigint)`
  for (const migration of migrations) {
    for (const statement of migration.sql) await sql.unsafe(statement)
    await sql`insert into ${sql(JOURNAL_TABLE)} (hash, created_at) values (${migration.hash}, ${migration.folderMillis})`
  }
}
