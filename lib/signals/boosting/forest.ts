import { clamp } from '@/lib/core/numbers'
import { type BinnedFeature, binFeature } from './bins'
import { leafOf, type Residuals, type Tree, TreeGrower, type TreeSettings } from './tree'

/** Boosted trees for a yes-or-no question, as plain JSON. */
export interface Forest {
  /** The log odds before any tree has spoken. */
  readonly prior: number
  readonly trees: readonly Tree[]
}

export interface ForestSettings extends TreeSettings {
  readonly trees: number
}

const LEAST_CHANCE = 1e-6

function clamped(chance: number): number {
  return clamp(chance, LEAST_CHANCE, 1 - LEAST_CHANCE)
}

function sigmoid(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds))
}

/** `outcome` is 1 or 0, or the share of ones among many rows that were all given this chance. */
export function logLoss(chance: number, outcome: number): number {
  return -outcome * Math.log(clamped(chance)) - (1 - outcome) * Math.log(1 - clamped(chance))
}

export function predict({ prior, trees }: Forest, row: readonly number[]): number {
  let logOdds = prior
  for (const tree of trees) logOdds += leafOf(tree, row)
  return sigmoid(logOdds)
}

function updateResiduals({ logOdds, gradients, hessians }: Residuals, labels: Float64Array): void {
  for (let row = 0; row < labels.length; row++) {
    const chance = clamped(sigmoid(logOdds[row] as number))
    gradients[row] = chance - (labels[row] as number)
    hessians[row] = chance * (1 - chance)
  }
}

/**
 * Fits a forest to labels of 1 and 0 by log loss. It pauses after each feature and each tree, so that its caller
 * can spread the work out. Nothing is drawn at random: the same rows give the same forest.
 */
export function* trainForest(
  rows: readonly (readonly number[])[],
  labels: readonly number[],
  settings: ForestSettings,
): Generator<void, Forest> {
  const [first] = rows
  if (!first || labels.length !== rows.length) throw new RangeError('Training takes some rows, and a label for each')
  const features: BinnedFeature[] = []
  for (const feature of first.keys()) {
    features.push(binFeature(rows, feature))
    yield
  }
  const rate = clamped(labels.reduce((total, label) => total + label, 0) / labels.length)
  const prior = Math.log(rate / (1 - rate))
  const logOdds = new Float64Array(rows.length).fill(prior)
  const gradients = new Float64Array(rows.length)
  const hessians = new Float64Array(rows.length)
  const residuals = { logOdds, gradients, hessians }
  const answers = Float64Array.from(labels)
  const grower = new TreeGrower(features, residuals, settings)

  const trees: Tree[] = []
  while (trees.length < settings.trees) {
    updateResiduals(residuals, answers)
    trees.push(grower.grow())
    yield
  }
  return { prior, trees }
}
