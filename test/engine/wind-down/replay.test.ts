import { rmSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { readBacktestOptions } from '@/lib/cli/backtest/options'
import { runBacktest } from '@/lib/engine/backtest/run-backtest'
import { Recorder } from '@/lib/engine/recording/recorder'
import { scratchFolder } from '@/test/support/tower'
import { GRACEFUL, holding } from './winding'

test('a recording replays it', async () => {
  const folder = scratchFolder()
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const scene = holding().restart()
  const header = { title: 'Wind-down', origin: 'simulated' } as const
  const options = { folder, header, capBytes: 1e9, isRepeatable: true, enforceCap: async () => {}, report: () => {} }
  const recorder = new Recorder(scene.desk, options, scene.t)
  scene.book('0.48x6 0.46x100', '0.60').windDown({ ...GRACEFUL, delaySeconds: 3 })
  scene.after(5)
  scene.print('BUY', '0.61', 7).steer('escalate')
  scene.after(3)
  await recorder.stop(false)
  const { report } = await runBacktest(readBacktestOptions([folder], {}))
  expect(report.fills.map(({ shares, price }) => `sell ${shares} Up at ${price}`)).toEqual(scene.sales())
  expect(scene.sales()).toEqual(['sell 7 Up at 0.6', 'sell 6 Up at 0.48', 'sell 7 Up at 0.46'])
})
