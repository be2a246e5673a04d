import type { Command } from 'commander'
import { expect, test } from 'vitest'
import { ROUTES } from '@/app/api/_routes'
import { createProgram } from '@/lib/cli/main'
import { ROOT } from '@/test/support/tower'
import { allOf, MANUAL, read } from './manual'

const shapeOf = (path: string) => path.replace(/\{\w+\}/g, '{}')

/** Reads "`GET`, `POST /api/a`, `/api/b`; `DELETE /api/c`": methods hold for the paths after them, up to a semicolon. */
function routesIn(text: string): string[] {
  return allOf(
    /((?:`(?:GET|POST|PATCH|PUT|DELETE)`, )*`(?:GET|POST|PATCH|PUT|DELETE) \/api[^`]*`(?:, `\/api[^`]*`)*)/g,
    text,
  ).flatMap((list) =>
    allOf(/`([A-Z]+)/g, list).flatMap((method) =>
      allOf(/\/api([\w/{}.-]*)/g, list).map((path) => `${method} ${shapeOf(path)}`),
    ),
  )
}

function commandsOf(parent: Command, prefix = ''): [name: string, command: Command][] {
  return parent.commands.flatMap((command): [string, Command][] =>
    command.commands.length > 0 ? commandsOf(command, `${command.name()} `) : [[prefix + command.name(), command]],
  )
}

test('the manual names every route with its method, and no other', () => {
  const served = ROUTES.map(({ method, path }) => `${method} ${shapeOf(path)}`)
  expect(new Set(routesIn(MANUAL))).toEqual(new Set(served))
})

test('the API’s chapter leads to every family of routes', () => {
  const named = allOf(/\/api\/([\w-]+)/g, read('docs/api.md'))
  expect(ROUTES.filter(({ path }) => !named.includes(path.split(/[/.]/)[1])).map(({ path }) => path)).toEqual([])
})

test('the configuration’s chapter names the settings of .env.example, and no others but the tests’', () => {
  const [chapter] = read('docs/configuration.md').split('## Tests')
  const settings = (names: string[]) => new Set(names.map((name) => name.replace(/_FILE$/, '')))
  const named = allOf(/`([A-Z]+(?:_[A-Z]+)+|PORT)`/g, chapter).filter((name) => name !== 'NAME_FILE')
  expect(settings(named)).toEqual(settings(allOf(/^# (\w+)=/gm, read('.env.example'))))
})

test('the configuration’s chapter names every command, and the manual every flag', () => {
  const commands = commandsOf(createProgram({ root: ROOT, dev: false, buildPages: async () => {} }))
  const chapter = read('docs/configuration.md')
  expect(commands.map(([name]) => name).filter((name) => !chapter.includes(`\`${name}\``))).toEqual([])
  const flags = allOf(/(--[a-z-]+)/g, MANUAL)
  const missing = commands.flatMap(([name, { options }]) =>
    options.flatMap(({ long = '' }) => (flags.includes(long) ? [] : `${name} ${long}`)),
  )
  expect(missing).toEqual([])
})
