export function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value))
}

/** For counts and floats. Money has `sum`. */
export function totalOf<Item>(items: readonly Item[], figureOf: (item: Item) => number = Number): number {
  return items.reduce((sum, item) => sum + figureOf(item), 0)
}
