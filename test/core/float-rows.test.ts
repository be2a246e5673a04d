import { expect, test } from 'vitest'
import { FloatRows } from '@/lib/core/float-rows'

const listed = (rows: FloatRows) =>
  Array.from({ length: rows.length }, (_, row) => [rows.get(row, 0), rows.get(row, 1)])

test('it holds what a list cut to its last five would, through changes and clearing', () => {
  const rows = new FloatRows(5, 2)
  let list: number[][] = []
  for (let step = 1; step <= 20; step++) {
    rows.push([step, 0])
    rows.set(rows.length - 1, 1, step / 7)
    list = [...list, [step, step / 7]].slice(-5)
    expect(listed(rows)).toEqual(list)
    if (step === 8) {
      rows.clear()
      list = []
    }
  }
})
