import { type BinnedFeature, MISSING, SLOTS } from './bins'

/** A leaf is what it adds to the log odds. */
export type Tree = number | Branch

interface Branch {
  readonly feature: number
  /** Values up to this go left. Null: all that are known do. */
  readonly upTo: number | null
  readonly missingGoesLeft: boolean
  readonly left: Tree
  readonly right: Tree
}

export interface TreeSettings {
  readonly depth: number
  /** The share of each leaf's best step that is taken. */
  readonly learningRate: number
  /** The fewest rows that a leaf may rest on. */
  readonly leafRows: number
  /** The L2 penalty on a leaf's value. */
  readonly penalty: number
}

/** What the loss says of each row: its slope and its curvature at the present log odds. */
export interface Residuals {
  readonly logOdds: Float64Array
  readonly gradients: Float64Array
  readonly hessians: Float64Array
}

interface Totals {
  readonly gradient: number
  readonly hessian: number
  readonly rows: number
}

interface Split {
  readonly gain: number
  readonly feature: number
  readonly lastBin: number
  readonly missingGoesLeft: boolean
  readonly left: Totals
}

/** A histogram's slot holds a gradient, a hessian and a count of rows. */
const CELLS = 3
/** A smaller gain is the rounding of sums. */
const LEAST_GAIN = 1e-9

export function leafOf(tree: Tree, row: readonly number[]): number {
  let node = tree
  while (typeof node !== 'number') {
    const value = row[node.feature] as number
    const goesLeft = Number.isFinite(value) ? node.upTo === null || value <= node.upTo : node.missingGoesLeft
    node = goesLeft ? node.left : node.right
  }
  return node
}

/** Grows trees by Newton steps on histograms, and adds each one's leaves to the log odds of its rows. */
export class TreeGrower {
  constructor(
    private readonly features: readonly BinnedFeature[],
    private readonly residuals: Residuals,
    private readonly settings: TreeSettings,
  ) {}

  grow(): Tree {
    const { gradients, hessians } = this.residuals
    const rows = new Uint32Array(gradients.length)
    let gradient = 0
    let hessian = 0
    for (let row = 0; row < rows.length; row++) {
      rows[row] = row
      gradient += gradients[row] as number
      hessian += hessians[row] as number
    }
    return this.node(rows, { gradient, hessian, rows: rows.length }, this.histogram(rows), this.settings.depth)
  }

  private node(rows: Uint32Array, totals: Totals, histogram: Float64Array | null, depth: number): Tree {
    const split = histogram && this.bestSplit(histogram, totals)
    if (!split) return this.leaf(rows, totals)
    const { feature, lastBin, missingGoesLeft, left } = split
    const right = {
      gradient: totals.gradient - left.gradient,
      hessian: totals.hessian - left.hessian,
      rows: totals.rows - left.rows,
    }
    this.partition(rows, split)
    const leftRows = rows.subarray(0, left.rows)
    const rightRows = rows.subarray(left.rows)
    // Only the smaller side is counted: the other is what then remains of the parent.
    const isLeftSmaller = left.rows <= right.rows
    const smaller = depth > 1 ? this.histogram(isLeftSmaller ? leftRows : rightRows) : null
    const larger = smaller && histogram
    for (let cell = 0; smaller && cell < smaller.length; cell++) (histogram[cell] as number) -= smaller[cell] as number
    return {
      feature,
      upTo: this.features[feature]?.edges[lastBin] ?? null,
      missingGoesLeft,
      left: this.node(leftRows, left, isLeftSmaller ? smaller : larger, depth - 1),
      right: this.node(rightRows, right, isLeftSmaller ? larger : smaller, depth - 1),
    }
  }

  private leaf(rows: Uint32Array, { gradient, hessian }: Totals): number {
    const { logOdds } = this.residuals
    const value = (-this.settings.learningRate * gradient) / (hessian + this.settings.penalty)
    for (let index = 0; index < rows.length; index++) (logOdds[rows[index] as number] as number) += value
    return value
  }

  private histogram(rows: Uint32Array): Float64Array {
    const { gradients, hessians } = this.residuals
    const cells = new Float64Array(this.features.length * SLOTS * CELLS)
    for (const [feature, { bins }] of this.features.entries()) {
      const first = feature * SLOTS
      for (let index = 0; index < rows.length; index++) {
        const row = rows[index] as number
        const cell = (first + (bins[row] as number)) * CELLS
        cells[cell] = (cells[cell] as number) + (gradients[row] as number)
        cells[cell + 1] = (cells[cell + 1] as number) + (hessians[row] as number)
        cells[cell + 2] = (cells[cell + 2] as number) + 1
      }
    }
    return cells
  }

  private bestSplit(cells: Float64Array, totals: Totals): Split | null {
    let best: Split | null = null
    const slot = (feature: number, bin: number, part: number): number =>
      cells[(feature * SLOTS + bin) * CELLS + part] as number
    for (const [feature, { edges }] of this.features.entries()) {
      const hasMissing = slot(feature, MISSING, 2) > 0
      for (const withMissing of hasMissing ? [false, true] : [false]) {
        let gradient = withMissing ? slot(feature, MISSING, 0) : 0
        let hessian = withMissing ? slot(feature, MISSING, 1) : 0
        let rows = withMissing ? slot(feature, MISSING, 2) : 0
        for (let lastBin = 0; lastBin <= edges.length; lastBin++) {
          gradient += slot(feature, lastBin, 0)
          hessian += slot(feature, lastBin, 1)
          rows += slot(feature, lastBin, 2)
          const gain = this.gain(totals, gradient, hessian, rows)
          if (gain <= (best?.gain ?? 0) + LEAST_GAIN) continue
          // Where training saw no gap, a later one follows the crowd.
          const missingGoesLeft = hasMissing ? withMissing : 2 * rows >= totals.rows
          best = { gain, feature, lastBin, missingGoesLeft, left: { gradient, hessian, rows } }
        }
      }
    }
    return best
  }

  /** Twice the loss saved by giving the rows with these sums a leaf of their own. */
  private gain(totals: Totals, gradient: number, hessian: number, rows: number): number {
    const { leafRows, penalty } = this.settings
    if (rows < leafRows || totals.rows - rows < leafRows) return 0
    const rest = totals.gradient - gradient
    return (
      (gradient * gradient) / (hessian + penalty) +
      (rest * rest) / (totals.hessian - hessian + penalty) -
      (totals.gradient * totals.gradient) / (totals.hessian + penalty)
    )
  }

  private partition(rows: Uint32Array, { feature, lastBin, missingGoesLeft }: Split): void {
    const { bins } = this.features[feature] as BinnedFeature
    let left = 0
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index] as number
      const bin = bins[row] as number
      if (bin === MISSING ? !missingGoesLeft : bin > lastBin) continue
      rows[index] = rows[left] as number
      rows[left++] = row
    }
  }
}
