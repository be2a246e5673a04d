import { rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test, vi } from 'vitest'
import { openTapes } from '@/lib/feeds/tape/open-tapes'
import { HttpService } from '@/lib/venues/http'
import { QUICK } from '@/test/engine/real/pace'
import { RealDesk, soon } from '@/test/engine/real/real-desk'
import { listen } from '@/test/support/ports'
import { scratchFolder } from '@/test/support/tower'
import { openAdapter } from '@/test/venues/kalshi/rig'

test.each([
  ['the process froze', performance],
  ['the machine slept', Date],
])('a request that was still connecting when %s is not sent afterwards', async (_, clock) => {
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
  const woken = clock.now() + 60_001
  vi.spyOn(clock, 'now').mockReturnValue(woken)
  await expect(late).rejects.toThrow('did not answer in time')
  await service.request('POST', '/in-time', '{}')
  expect(heard).toEqual(['/in-time'])
})

test('an order does not go to Kalshi if the lease ran out while it waited for the rate limit', async () => {
  const { adapter, sign } = await openAdapter()
  const order = sign('buy 10 Yes at 0.30')
  let maySend = true
  const posted = adapter.post([order], () => maySend)
  maySend = false
  expect(await posted).toMatchObject([{ kind: 'refused', means: 'again' }])
  expect(await adapter.openOrders([order])).toEqual([])
})

test('a merge does not leave once the lease has run out, and is not called late for that', async () => {
  const real = await RealDesk.open({ signatureType: 0 })
  const { chain } = real.world
  const maySend = vi.spyOn(real.host.leases, 'maySend', 'get')
  // Between the commit and the sending.
  chain.mishap = ({ body }) => void (/getTransactionCount.*latest/.test(body) && maySend.mockReturnValue(false))
  await real.trade('buy 30 Up at 0.52')
  await real.trade('buy 10 Down at 0.52')
  await soon(() => real.host.leases.maySend).toBe(false)
  await sleep(QUICK.pace.choreLateMs + 200)
  expect([chain.executed, real.log.join()]).toEqual([[], expect.not.stringContaining('still not mined')])

  chain.mishap = null
  maySend.mockRestore()
  await soon(() => chain.executed).toEqual(['mergePositions'])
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
