import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { beforeAll, expect, test } from 'vitest'
import { emptyDatabase, makeHost, query, usedDatabase } from '@/test/engine/host/engine'
import {
  backUpFrom,
  check,
  contentsOf,
  emptyPlace,
  filesOf,
  fillEveryTable,
  type Item,
  newFolder,
  type Place,
  restoreTo,
  rewritten,
  writeFiles,
} from './rig'

let source: Place
let path: string

beforeAll(async () => {
  source = { databaseUrl: await emptyDatabase(), dataDir: newFolder() }
  await fillEveryTable(source.databaseUrl)
  writeFiles(source.dataDir, { 'tapes/new.csv': 'new', 'strategies/new.ts': 'new' })
  path = (await backUpFrom(source)).path
})

const failureOf = (work: Promise<unknown>) =>
  work.then(
    () => 'none',
    (error) => `${error.code}: ${error.message}`,
  )
const stateOf = async (place: Place) => [
  await contentsOf(place.databaseUrl),
  filesOf(place.dataDir),
  readdirSync(place.dataDir),
]
const withManifest = (fields: object) =>
  rewritten(path, ([[manifest], ...rest]) => [[{ ...manifest, ...fields }], ...rest])
const isTable =
  (name: string) =>
  ([entry]: Item) =>
    entry.type === 'table' && entry.name === name
const withRows = (name: string, change: (rows: string) => string) =>
  rewritten(path, (items) =>
    items.map((item) => (isTable(name)(item) ? [item[0], Buffer.from(change(String(item[1])))] : item)),
  )

function checkBytes(bytes: Buffer | string) {
  const file = join(newFolder(), 'given')
  writeFileSync(file, bytes)
  return failureOf(check(file))
}

async function usedPlace() {
  const place = { databaseUrl: await usedDatabase(), dataDir: newFolder() }
  writeFiles(place.dataDir, { 'tapes/old.csv': 'old', 'recordings/demo/old.gz': 'old', 'strategies/.git/HEAD': 'old' })
  return place
}

test('a file that is cut anywhere, or has any bit changed, is refused', async () => {
  const small = readFileSync(
    await rewritten(path, (items) => [items[0], ...items.filter(isTable('drafts')), ...items.slice(-1)]),
  )
  expect(await checkBytes(small)).toBe('none')
  for (let at = 0; at < small.length; at++) {
    expect(await checkBytes(small.subarray(0, at))).toMatch(/^BACKUP_CUT_OFF/)
    const changed = Buffer.from(small)
    changed[at] ^= 1 << (at % 8)
    expect(await checkBytes(changed)).toMatch(/^(BACKUP_(DAMAGED|CUT_OFF|TOO_NEW)|NOT_A_BACKUP)/)
  }
})

test('what is no backup of ours is named for what it is', async () => {
  const bytes = readFileSync(path)
  const text = bytes.toString('latin1')
  for (const [failure, cause] of [
    [checkBytes(''), 'is empty'],
    [checkBytes('t,price\n'), 'is not an Oddstower backup'],
    [checkBytes(gzipSync(bytes)), 'unpack it first'],
    [checkBytes(Buffer.concat([bytes, bytes])), 'added after its end'],
    [checkBytes(Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1')), 'line endings'],
    [checkBytes('oddstower backup 2\nanything'), 'newer version of Oddstower (format 2)'],
    [
      failureOf(withManifest({ version: '10.0.0', takenAt: 'in a new way' }).then(check)),
      'newer version of Oddstower (10.0.0)',
    ],
    [failureOf(withManifest({ migration: 9e12 }).then(check)), 'a later migration'],
    [failureOf(withManifest({ migration: 5 }).then(check)), 'other migrations'],
    [failureOf(check(newFolder())), 'it is a folder'],
    [failureOf(check(join(newFolder(), 'none'))), 'no such file'],
  ] as const)
    expect.soft(await failure).toContain(cause)
})

test.each(['../out', '/out', 'tapes/../../out', 'tapes//out', 'tapes', 'postgres/PG_VERSION', '.env', 'tapes/a\0b'])(
  'a file at %j is refused',
  async (name) => {
    const changed = await rewritten(path, ([manifest]) => [manifest, [{ type: 'file', path: name, writtenAt: 0 }]])
    expect(await failureOf(check(changed))).toContain('leaves the folders that a backup carries')
  },
)

test('a target with data or a running tower is refused, and stays as it is', async () => {
  const [used, empty] = [await usedPlace(), await emptyPlace()]
  const before = await stateOf(used)
  expect(await failureOf(restoreTo({ ...used, dataDir: empty.dataDir }, path))).toMatch(
    /^TARGET_HOLDS_DATA.*desks.*--replace/,
  )
  expect(await failureOf(restoreTo({ ...empty, dataDir: used.dataDir }, path))).toMatch(
    /^TARGET_HOLDS_DATA.*old.csv.*--replace/,
  )
  expect([await stateOf(used), (await contentsOf(empty.databaseUrl)).rows]).toEqual([before, {}])

  const host = makeHost(used.databaseUrl)
  await host.open()
  const whileRunning = await failureOf(restoreTo(used, path, { replace: true })).finally(() => host.stop())
  expect(whileRunning).toMatch(/^TOWER_RUNNING/)
  await query(used.databaseUrl, `insert into oddstower_migrations (hash, created_at) values ('', 9e12)`)
  expect(await failureOf(restoreTo(used, path, { replace: true }))).toMatch(/^DATABASE_TOO_NEW/)
  expect(await failureOf(backUpFrom(used))).toMatch(/^DATABASE_TOO_NEW/)
  expect([await query(used.databaseUrl, 'select id from desks'), filesOf(used.dataDir)]).toEqual([
    [{ id: 'demo' }],
    before[1],
  ])
})

test('a replacement that fails at any stage loses nothing, and one that works keeps the old files aside', async () => {
  const place = await usedPlace()
  const elsewhere = newFolder()
  symlinkSync(elsewhere, join(place.dataDir, 'lab'))
  const before = await stateOf(place)
  const stop = new AbortController()
  const stopped = { signal: stop.signal, advance: ({ tables }: { tables: number }) => tables > 9 && stop.abort() }
  for (const [file, cause, more] of [
    [await withRows('trades', (rows) => `${rows}bad\n`), 'missing data'],
    [await withRows('desks', () => ''), 'foreign key'],
    [await rewritten(path, (items) => items.filter((item) => !isTable('fills')(item))), 'does not fit'],
    [path, 'it was stopped', stopped],
    // Only once the files are in place does anything read a desk's origin.
    [await withRows('desks', (rows) => rows.replace('{"a":', '{"data": "tape", "a":')), 'Nothing was restored'],
  ] as const) {
    expect(await failureOf(restoreTo(place, file, { replace: true, ...more }))).toContain(cause)
    expect(await stateOf(place)).toEqual(before)
  }

  const pinned: Item = [{ type: 'file', path: 'lab/pinned', writtenAt: 0 }]
  const [note] = await restoreTo(place, await rewritten(path, (items) => [...items, pinned]), { replace: true })
  const shelf = readdirSync(place.dataDir).find((name) => name.startsWith('replaced-')) ?? ''
  expect(note).toContain(shelf)
  expect(filesOf(join(place.dataDir, shelf))).toEqual(before[1])
  expect(filesOf(place.dataDir)).toMatchObject(filesOf(source.dataDir))
  expect([existsSync(join(place.dataDir, 'tapes/old.csv')), readdirSync(elsewhere)]).toEqual([false, []])
  expect((await contentsOf(place.databaseUrl)).rows.desks).toEqual((await contentsOf(source.databaseUrl)).rows.desks)
})

test('a backup that fails leaves no file, and replaces none', async () => {
  const folder = newFolder()
  const earlier = join(folder, 'earlier')
  writeFileSync(earlier, 'earlier')
  const stop = new AbortController()
  const stopped = { signal: stop.signal, advance: ({ tables }: { tables: number }) => tables > 9 && stop.abort() }
  for (const [place, more, cause] of [
    [source, {}, 'exists already'],
    [source, { replace: true, ...stopped }, 'it was stopped'],
    [await emptyPlace(), { replace: true }, 'nothing to back up'],
    [source, { path: join(folder, 'none', 'b') }, 'There is no folder'],
    [source, { path: join(source.dataDir, 'tapes', 'b') }, 'own tapes folder'],
  ] as const)
    expect.soft(await failureOf(backUpFrom(place, { path: earlier, ...more }))).toContain(cause)
  expect([readdirSync(folder), readFileSync(earlier, 'utf8')]).toEqual([['earlier'], 'earlier'])
  await backUpFrom(source, { path: earlier, replace: true })
  expect(await failureOf(check(earlier))).toBe('none')
})
