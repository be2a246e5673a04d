import { expect, onTestFinished, test } from 'vitest'
import type { Background } from '@/lib/services/background/background'
import { Lead } from '@/lib/services/background/lead'
import { eventually, query, start, usedDatabase } from '@/test/engine/host/engine'

async function contend(holder: string, timing: { lookMs: number; sendMs: number }) {
  const seen = { rounds: 0, log: [] as string[], background: null as Background | null }
  const part = (background: Background) => {
    seen.background = background
    background.repeat('Counting', 5, async () => seen.rounds++)
  }
  const report = (line: string) => void seen.log.push(line)
  const lead = new Lead({ holder, parts: [part], env: {}, report, timing: { ...timing, leaseMs: 600_000, graceMs: 0 } })
  onTestFinished(() => lead.stop())
  await lead.start()
  return { lead, seen }
}

test('the loops run in one process, and move when it stops', async () => {
  await start(await usedDatabase())
  const timing = { lookMs: 20, sendMs: 600_000 }
  const [first, second] = [await contend('first', timing), await contend('second', timing)]
  await eventually(() => first.seen.rounds).toBeGreaterThan(10)
  expect(second.seen.rounds).toBe(0)
  await first.lead.stop()
  await eventually(() => second.seen.rounds).toBeGreaterThan(0)
  expect(first.seen.background?.signal.aborted).toBe(true)
})

test('a process that is overdue asks for the lease before a round, and stops its loops if that is gone', async () => {
  const url = await usedDatabase()
  await start(url)
  const { seen } = await contend('woken', { lookMs: 600_000, sendMs: 0 })
  await eventually(() => seen.rounds).toBeGreaterThan(0)
  await query(url, `update leases set holder = 'another' where name = 'background'`)
  await eventually(() => seen.log).toEqual(['Another process has taken over the background loops.'])
  expect(seen.background?.signal.aborted).toBe(true)
})
