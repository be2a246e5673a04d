/** In pixels. An area is filled from `y` to `base`. */
export interface Spot {
  x: number
  y: number
  base: number
}

/** With `after`, a value holds until the next point. With `before`, it has held since the last. */
export type Step = 'after' | 'before'

const rounded = (pixels: number): number => Math.round(pixels * 10) / 10

/** The stretches between nulls. */
function runsOf(spots: readonly (Spot | null)[]): Spot[][] {
  const runs: Spot[][] = [[]]
  for (const spot of spots) {
    if (spot) runs.at(-1)?.push(spot)
    else runs.push([])
  }
  return runs.filter((run) => run.length > 0)
}

function corners(run: readonly Spot[], edge: 'y' | 'base', step?: Step): string[] {
  const corner = (across: Spot, up: Spot): string => `${rounded(across.x)},${rounded(up[edge])}`
  return run.flatMap((spot, index) => {
    const last = run[index - 1]
    if (!step || !last) return corner(spot, spot)
    return [step === 'after' ? corner(spot, last) : corner(last, spot), corner(spot, spot)]
  })
}

/** A null breaks the line. */
export function linePath(spots: readonly (Spot | null)[], edge: 'y' | 'base', step?: Step): string {
  return runsOf(spots)
    .map((run) => `M${corners(run, edge, step).join('L')}`)
    .join('')
}

export function areaPath(spots: readonly (Spot | null)[], step?: Step): string {
  return runsOf(spots)
    .map((run) => `M${[...corners(run, 'y', step), ...corners(run, 'base', step).reverse()].join('L')}Z`)
    .join('')
}
