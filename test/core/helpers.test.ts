import { expect, test } from 'vitest'
import { inBatches } from '@/lib/core/batches'
import { backOff } from '@/lib/core/time'
import { shortened } from '@/lib/core/words'

test.each([
  ['abcd', 'abcd'],
  ['abcde', 'abc…'],
  ['😀😀😀😀', '😀😀😀😀'],
  ['😀😀😀😀a', '😀😀😀…'],
  ['ab😀😀😀', 'ab😀…'],
])('%s is shortened to four whole characters as %s', (text, short) => {
  expect(shortened(text, 4)).toBe(short)
})

test('batches hold every item once, and none is empty', () => {
  expect([...inBatches([1, 2, 3], 2)]).toEqual([[1, 2], [3]])
  expect([...inBatches([1, 2], 2)]).toEqual([[1, 2]])
  expect([...inBatches([], 2)]).toEqual([])
})

test('a pause doubles up to its longest, and stays there however often it failed', () => {
  expect([0, 1, 2, 3, 5000].map((failures) => backOff(100, 500, failures))).toEqual([100, 200, 400, 500, 500])
})
