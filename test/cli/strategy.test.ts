import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { TEMPLATES } from '@/lib/views/strategy-templates'
import { textOf } from '@/test/engine/own/own'
import { ROOT, runOddstower, scratchFolder, spawnCommand } from '@/test/support/tower'
import { writeSmallTape } from './small-tape'

const data = scratchFolder()
afterAll(() => rmSync(data, { recursive: true }))
const folder = join(data, 'strategies')
const tape = writeSmallTape(data)
const run = (...args: string[]) => runOddstower(args, { env: { TOWER_DATA_DIR: data } })

async function fillsOf(...flags: string[]) {
  const { code, stdout, stderr } = await run('backtest', tape, '--json', ...flags)
  expect(code, stderr).toBe(0)
  const { fills, warnings } = JSON.parse(stdout)
  expect(warnings.join()).not.toContain('quarantined')
  return fills.filter(({ strategy }) => strategy !== 'manual')
}

test('`strategy new` writes one that trades, by file or by id, and never overwrites', async () => {
  const path = join(folder, 'my-idea.ts')
  expect(await run('strategy', 'new', 'My Idea')).toMatchObject({ code: 0, stdout: `${path}\n` })
  const fills = await fillsOf('--strategy', path)
  expect(fills.map(({ strategy, side }) => `${strategy} ${side}`)).toEqual(['my-idea buy', 'my-idea sell'])
  expect(await fillsOf('--strategy', 'my-idea')).toEqual(fills)
  const [doubled] = await fillsOf('--strategy', path, '--set', 'my-idea.stake=20')
  expect(doubled.shares / fills[0].shares).toBeCloseTo(2, 1)

  writeFileSync(path, `// Mine\n${readFileSync(path)}`)
  expect(await run('strategy', 'new', 'my-idea')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('already exists'),
  })
  expect(readFileSync(path, 'utf8')).toMatch(/^\/\/ Mine/)
})

test('every template and every step of the tutorial type-checks and runs', async () => {
  for (const name of Object.keys(TEMPLATES)) await run('strategy', 'new', name, '--template', name)
  const manual = readFileSync(join(ROOT, 'docs/strategies/own-strategies.md'), 'utf8')
  const steps = [...manual.matchAll(/```ts\n(.*?)```/gs)].map(([, text], index) => {
    writeFileSync(join(folder, `step-${index + 1}.ts`), text)
    return `step-${index + 1}`
  })
  expect(steps).toHaveLength(3)
  const tsc = await spawnCommand([join(ROOT, 'node_modules', '.bin', 'tsc'), '-p', folder]).ended
  expect(tsc).toMatchObject({ code: 0, stdout: '' })

  const all = [...Object.keys(TEMPLATES), ...steps]
  const flags = [
    ...all.flatMap((id) => ['--strategy', id]),
    '--set',
    'resting-bids.distance=1',
    '--set',
    'indicator.period=3',
    '--set',
    'risk.cooldownSeconds=0',
  ]
  const traders = new Set((await fillsOf(...flags)).map(({ strategy }) => strategy))
  expect([...traders].sort()).toEqual(all.filter((id) => id !== 'step-1').sort())
})

test('a fault while it runs is a warning, and console.log goes to stderr', async () => {
  const path = join(data, 'loop.ts')
  writeFileSync(path, textOf('console.log("ask", yes.ask); if (c.elapsed > 1) for (;;) {}'))
  const { code, stdout, stderr } = await run('backtest', tape, '--strategy', path)
  expect([code, stderr.split('\n')[0]]).toEqual([0, '2026-01-05T12:00:00.000Z loop: ask 0.47'])
  expect(stdout).toMatch(/loop was quarantined: line 6: .*endless loop/)
})

test('bad input is refused in one line', async () => {
  const broken = join(data, 'broken.ts')
  const sound = join(data, 'sound.ts')
  writeFileSync(broken, textOf('hold(]'))
  writeFileSync(sound, Buffer.from(`\uFEFF${textOf('')}`, 'utf16le'))
  for (const [args, named] of [
    [['backtest', tape, '--strategy', broken], 'broken.ts: line 6: Unexpected token'],
    [['strategy', 'check', broken], 'broken.ts: line 6'],
    [['backtest', tape, '--strategy', 'absent.ts'], 'no such file'],
    [['backtest', tape, '--strategy', 'absent'], 'is unknown'],
    [['backtest', tape, '--strategy', sound, '--set', 'sound.size=1'], 'sound.size is unknown; use budget'],
    [['strategy', 'new', '../up'], 'cannot be a strategy’s id'],
    [['strategy', 'new', 'maker'], 'taken by the tower'],
  ] as const) {
    const { code, stderr } = await run(...args)
    expect([code, stderr.trim().split('\n')]).toEqual([1, [expect.stringContaining(named)]])
  }
})
