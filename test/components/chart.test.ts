import { expect, test } from 'vitest'
import { areaPath, linePath } from '@/components/chart/paths'
import { fittingLabels, linear } from '@/components/chart/scales'

const spot = (x: number, y: number) => ({ x, y, base: 9 })

test.each([
  [undefined, 'M0,1L2,3'],
  ['after', 'M0,1L2,1L2,3'],
  ['before', 'M0,1L0,3L2,3'],
] as const)('a line with the step %s is %s', (step, path) => {
  expect(linePath([spot(0, 1), spot(2, 3)], 'y', step)).toBe(path)
})

test('nothing is drawn through a gap', () => {
  const spots = [null, spot(0, 1), spot(1, 2), null, null, spot(4, 3), spot(5, 3)]
  expect(linePath(spots, 'y')).toBe('M0,1L1,2M4,3L5,3')
  expect(areaPath(spots)).toBe('M0,1L1,2L1,9L0,9ZM4,3L5,3L5,9L4,9Z')
})

test('an axis with no length still gives a place', () => {
  expect([linear([2, 4], 100, 0)(3), linear([2, 2], 100, 0)(2)]).toEqual([50, 100])
})

test('labels stay inside the chart, and one that would overlap is left out', () => {
  const axis = { domain: [0, 100] as [number, number], ticks: [0, 25, 50, 75, 100], format: () => '12:00' }
  expect(fittingLabels(axis, (tick) => tick * 1.5, 150).map(({ tick, at }) => [tick, at])).toEqual([
    [0, 16],
    [50, 75],
    [100, 134],
  ])
})
