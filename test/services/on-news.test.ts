import { expect, test, vi } from 'vitest'
import { insertAlerts } from '@/db/queries/alerts'
import { alertOf } from '@/lib/services/alerts/of-desk'
import { Background } from '@/lib/services/background/background'
import { announce, onCommitted, readDatabase } from '@/lib/services/engine'
import { repeatOnNews } from '@/lib/services/on-news'
import { eventually, start, usedDatabase } from '@/test/engine/host/engine'

test('a loop works at its start, after news, while it has more or fails, and every ten seconds', async () => {
  await start(await usedDatabase())
  const background = new Background({}, () => {})
  const repeat = vi.spyOn(background, 'repeat').mockImplementation(() => {})
  const clock = vi.spyOn(performance, 'now').mockReturnValue(1)
  const work = vi.fn(async () => false)
  repeatOnNews(background, { name: 'A loop', pauseMs: 1, topics: ['wind-downs'] }, work)
  async function rounds() {
    work.mockClear()
    for (let round = 0; round < 5; round++) await repeat.mock.calls[0]?.[2]().catch(() => {})
    return work.mock.calls.length
  }
  expect(await rounds()).toBe(1)
  announce({ desk: 'demo', topics: ['fills'] })
  expect(await rounds()).toBe(0)
  announce({ desk: 'demo', topics: ['wind-downs'] })
  work.mockResolvedValueOnce(true).mockRejectedValueOnce(new Error('The database is away'))
  expect(await rounds()).toBe(3)
  clock.mockReturnValue(10_001)
  expect(await rounds()).toBe(1)
  clock.mockRestore()
})

test('a new alert is news, with no loop that looks for it', async () => {
  await start(await usedDatabase())
  const heard: string[] = []
  onCommitted(({ topics }) => heard.push(...topics))
  const alert = alertOf(null, 0, { name: 'one', kind: 'halt', severity: 'info', title: 'One', body: '', link: '/' })
  await readDatabase((db) => db.transaction((tx) => insertAlerts(tx, [alert])))
  await eventually(() => heard).toContain('alerts')
})
