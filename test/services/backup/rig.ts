import { createHash } from 'node:crypto'
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import postgres from 'postgres'
import { afterAll } from 'vitest'
import { type BackupOptions, backUp } from '@/lib/services/backup/back-up'
import { BackupReader } from '@/lib/services/backup/backup-reader'
import { BackupWriter } from '@/lib/services/backup/backup-writer'
import { withCheckedBackup } from '@/lib/services/backup/check-backup'
import type { Entry } from '@/lib/services/backup/format'
import { readRelease } from '@/lib/services/backup/release'
import { type RestoreOptions, restore } from '@/lib/services/backup/restore'
import { freshDatabase } from '@/test/support/database'
import { ROOT, scratchFolder } from '@/test/support/tower'

const scratch = scratchFolder()
afterAll(() => rmSync(scratch, { recursive: true, force: true }))

export const newFolder = () => mkdtempSync(join(scratch, 'f-'))
export const release = readRelease(join(ROOT, 'drizzle'))
const NOW = Date.UTC(2026, 0, 5, 12)
const { signal } = new AbortController()

export interface Place {
  databaseUrl: string
  dataDir: string
}

export const emptyPlace = async (): Promise<Place> => ({ databaseUrl: await freshDatabase(), dataDir: newFolder() })

export async function backUpFrom(place: Place, more: Partial<BackupOptions> = {}) {
  const options = { ...place, path: join(newFolder(), 'tower.backup'), release, signal, now: NOW, ...more }
  return { ...(await backUp(options)), path: options.path }
}

export const check = (path: string) => withCheckedBackup({ path, release, signal }, async (backup) => backup)

export const restoreTo = (place: Place, path: string, more: Partial<RestoreOptions> = {}) =>
  withCheckedBackup({ path, release, signal }, (backup) =>
    restore(backup, { ...place, release, signal, now: NOW, ...more }),
  )

export function writeFiles(folder: string, files: Record<string, string | Buffer>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
  }
}

/** Each file's hash and its time in microseconds. */
export function filesOf(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()
  return Object.fromEntries(
    names.flatMap((name) => {
      const found = statSync(join(folder, name), { bigint: true, throwIfNoEntry: false })
      if (!found?.isFile()) return []
      const hash = createHash('sha256')
        .update(readFileSync(join(folder, name)))
        .digest('hex')
      return [[name, `${hash} ${found.mtimeNs / 1000n}`]]
    }),
  )
}

async function withSql<Result>(url: string, work: (sql: postgres.Sql) => Promise<Result>) {
  const sql = postgres(url, {
    max: 1,
    onnotice: () => {},
    connection: { TimeZone: 'UTC', DateStyle: 'ISO', extra_float_digits: 3 },
  })
  return work(sql).finally(() => sql.end())
}

const tablesOf = async (sql: postgres.Sql) =>
  (await sql`select tablename from pg_tables where schemaname = 'public' order by 1`).map(
    (row) => row.tablename as string,
  )

/** Every row as text, every sequence and every definition, found with none of the product's code. */
export function contentsOf(url: string) {
  return withSql(url, async (sql) => {
    const lines = async (text: string) => (await sql.unsafe(text).values()).map((row) => row.join(' ')).sort()
    const rows: Record<string, string[]> = {}
    for (const name of await tablesOf(sql)) rows[name] = await lines(`select row(whole.*)::text from "${name}" whole`)
    const sequences = await lines(`select sequencename, last_value from pg_sequences where schemaname = 'public'`)
    const definitions = await lines(`select indexdef from pg_indexes where schemaname = 'public'
      union all select concat_ws(' ', conname, pg_get_constraintdef(oid)) from pg_constraint
        where connamespace = 'public'::regnamespace and contype <> 'n'
      union all select concat_ws(' ', table_name, column_name, data_type, is_nullable, column_default)
        from information_schema.columns where table_schema = 'public'
      union all select concat_ws(' ', tgname, tgenabled) from pg_trigger where not tgisinternal
      union all select concat_ws(' ', relname, relpersistence) from pg_class
        where relnamespace = 'public'::regnamespace and relkind = 'r'
      union all select proname from pg_proc where pronamespace = 'public'::regnamespace`)
    return { rows, sequences, definitions }
  })
}

const TEXT = 'tab\t line\n\\.\n return\r back\\slash \\N "é" ’ 😀'
const DOCUMENT = `{"z": 1.10,\n\t"a": [${JSON.stringify(TEXT)}, 123456789012345678901234567890]}`
const AWKWARD: [type: RegExp, value: string][] = [
  [/\[\]$/, '{"a,b","",NULL,"\\\\"}'],
  [/^json/, DOCUMENT],
  [/^text/, TEXT],
  [/^double/, '0.30000000000000004'],
  [/^real/, '0.33333334'],
  [/^numeric/, '123456789.000001'],
  [/int/, '32767'],
  [/^bool/, 'true'],
  [/^uuid/, '00000000-0000-4000-8000-000000000001'],
  [/^bytea/, '\\x000a5cff'],
  [/^(timestamp|date)/, '2026-02-03 04:05:06.789012+02'],
]

/** Puts a row of awkward values in each table. All values of a type are the same, so every foreign key holds. */
export function fillEveryTable(url: string) {
  return withSql(url, async (sql) => {
    await sql`set session_replication_role = replica`
    for (const name of await tablesOf(sql)) {
      if (name === 'oddstower_migrations') continue
      const columns = await sql`select attname, format_type(atttypid, atttypmod) as type from pg_attribute
        where attrelid = ${name}::text::regclass and attnum > 0 and not attisdropped and attgenerated = ''`
      const values = columns.map(({ type }) => AWKWARD.find(([pattern]) => pattern.test(type))?.[1] ?? null)
      await sql.unsafe(
        `insert into "${name}" (${columns.map(({ attname }) => `"${attname}"`)}) overriding system value
          values (${columns.map(({ type }, index) => `$${index + 1}::text::${type}`)})`,
        values,
      )
    }
    await sql`select setval(sequencename::text::regclass, 40000 + length(sequencename)) from pg_sequences
      where schemaname = 'public' and sequencename not like 'oddstower_migrations%'`
  })
}

export type Item = [entry: Entry, content?: Buffer]

export async function itemsOf(path: string) {
  const handle = await open(path)
  const reader = new BackupReader({ path, handle }, { signal })
  const items: Item[] = [[await reader.manifest(release)]]
  for await (const entry of reader.entries()) {
    const chunks = []
    if (entry.type === 'table' || entry.type === 'file') for await (const chunk of reader.content()) chunks.push(chunk)
    items.push([entry, Buffer.concat(chunks)])
  }
  await handle.close()
  return items
}

/** A copy with other items, and checksums that are right. */
export async function rewritten(path: string, change: (items: Item[]) => Item[]) {
  const copy = join(newFolder(), 'changed.backup')
  const file = await open(copy, 'wx')
  const writer = new BackupWriter(file, { signal })
  for (const [entry, content] of change(await itemsOf(path))) await writer.add(entry, content ? [content] : [])
  await writer.end().finally(() => file.close())
  return copy
}
