import { homedir } from 'node:os'
import { expect, test } from 'vitest'
import { readStartSettings } from '@/lib/cli/start/settings'

test('defaults to port 3000 on loopback, with the data in a per-user folder', () => {
  const settings = readStartSettings({}, { PORT: '', DATABASE_URL: ' ' })
  expect(settings).toMatchObject({ port: 3000, host: '127.0.0.1', databaseUrl: undefined, tape: undefined })
  expect(settings.dataDir.startsWith(homedir())).toBe(true)
})

test('a flag wins over the environment', () => {
  const env = { PORT: ' 4000 ', TOWER_DATA_DIR: '~/tower' }
  expect(readStartSettings({}, env)).toMatchObject({ port: 4000, dataDir: `${homedir()}/tower` })
  expect(readStartSettings({ port: '5000', data: '/srv/t' }, env)).toMatchObject({ port: 5000, dataDir: '/srv/t' })
})

test.each([
  ['10x', 10],
  ['0,5', 0.5],
  ['1e9', 1e9],
  ['1e999', 'max'],
  ['MAX', 'max'],
])('reads --speed %s', (speed, expected) => {
  expect(readStartSettings({ tape: '/t', speed }, {}).tape).toEqual({ file: '/t', speed: expected })
})

test.each([
  [{ port: '65536' }, {}, '--port must be a whole number from 0 to 65535, not "65536"'],
  [{ port: '' }, {}, '--port must be'],
  [{}, { PORT: '80.5' }, 'PORT must be a whole number from 0 to 65535, not "80.5"'],
  [{ host: '0.0.0.0' }, {}, '--host "0.0.0.0" is not a loopback address'],
  [{ host: '127.0.0.1.example' }, {}, 'is not a loopback address'],
  [{ data: '' }, {}, '--data is empty'],
  [{ role: 'web' }, {}, '--role must be all, pages or desks, not "web"'],
  [{}, { TOWER_ROLE: 'desks' }, 'TOWER_ROLE desks needs DATABASE_URL'],
  [{ role: 'pages', tape: '/t' }, { DATABASE_URL: 'postgres://db/t' }, '--tape needs a process that runs desks'],
  [{}, { TOWER_NAME: 'a\nb' }, 'TOWER_NAME must be one line'],
  [{ speed: '2' }, {}, '--speed needs --tape'],
  [{ tape: '/t', speed: '0' }, {}, '--speed must be a number above 0'],
  [{ tape: '/t', speed: 'fast' }, {}, '--speed must be a number above 0'],
])('refuses %o %o', (flags, env, message) => {
  expect(() => readStartSettings(flags, env)).toThrow(message)
})

test.each([
  'mysql://u:hunter2@db/x',
  'hunter2',
  'postgres://u:12#hunter2@db/x',
  'postgres://u:12/hunter2@db/x',
  'postgres://u:%hunter2@db/x',
])('refuses the DATABASE_URL %s without repeating it', (url) => {
  expect(() => readStartSettings({}, { DATABASE_URL: url })).toThrow(/^DATABASE_URL must look like (?!.*hunter2)/)
})

test.each(['-1', '721', 'an hour'])('TOWER_DEMO_MINUTES=%s is refused with its range', (TOWER_DEMO_MINUTES) => {
  expect(() => readStartSettings({}, { TOWER_DEMO_MINUTES })).toThrow(/TOWER_DEMO_MINUTES must be .* from 0 to 720/)
})
