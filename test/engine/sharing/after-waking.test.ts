import { rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { openTapes } from '@/lib/feeds/tape/open-tapes'
import { HttpService } from '@/lib/venues/http'
import { listen } from '@/test/support/ports'
import { scratchFolder } from '@/test/support/tower'

test('a request that was still connecting when the process froze is not sent afterwards', async () => {
  const heard: string[] = []
  const server = createServer(({ url = '' }, response) => heard.push(url) && response.end())
  const service = new HttpService('The venue', `http://127.0.0.1:${await listen(server)}`, 60_000)
  onTestFinished(() => {
    vi.restoreAllMocks()
    service.close()
    server.close()
  })
  const late = service.request('POST', '/late', '{}')
  await new Promise((resolve) => process.nextTick(resolve))
  const woken = performance.now() + 60_001
  vi.spyOn(performance, 'now').mockReturnValue(woken)
  await expect(late).rejects.toThrow('did not answer in time')
  await service.request('POST', '/in-time', '{}')
  expect(heard).toEqual(['/in-time'])
})

test('what a process recorded after another had taken its desk is left out of a replay', async () => {
  const folder = scratchFolder()
  onTestFinished(() => rmSync(folder, { recursive: true }))
  for (const [run, times] of [
    [1000, [1000, 2000, 4000, 5000]],
    [3000, [3000, 4500]],
  ] as const) {
    const recording = { id: 'demo-1', run, part: 1, recap: 0, repeatable: false }
    const spots = times.map((t) => ({ t, type: 'spot', symbol: 'BTC', source: 'test', price: 60_000 }))
    const lines = [{ tape: 1, title: 'Demo', origin: 'simulated', recording }, ...spots]
    writeFileSync(join(folder, `${run}.jsonl`), lines.map((line) => `${JSON.stringify(line)}\n`).join(''))
  }
  const [chain] = await openTapes([folder])
  const played: number[] = []
  for await (const batch of chain?.batches() ?? []) played.push(...batch.map(({ t }) => t))
  expect(played).toEqual([1000, 2000, 3000, 4500])
})
