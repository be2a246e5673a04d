const GROWTH = 1.25

/**
 * The last `capacity` rows of a table of floats. A row as an object would take three times the memory, and a desk
 * keeps thousands for each market.
 */
export class FloatRows {
  length = 0
  private cells = new Float64Array(0)
  private first = 0

  constructor(
    private readonly capacity: number,
    private readonly width: number,
  ) {}

  /** Rows are counted from the oldest. */
  get(row: number, column: number): number {
    return this.cells[this.start(row) + column] as number
  }

  set(row: number, column: number, value: number): void {
    this.cells[this.start(row) + column] = value
  }

  /** When it is full, the oldest row gives way. */
  push(values: readonly number[]): void {
    if (this.length < this.capacity) this.length++
    else this.first = (this.first + 1) % this.capacity
    if (this.length * this.width > this.cells.length) this.grow()
    this.cells.set(values, this.start(this.length - 1))
  }

  clear(): void {
    this.length = 0
    this.first = 0
  }

  private grow(): void {
    const cells = new Float64Array(Math.min(this.capacity, Math.ceil(this.length * GROWTH)) * this.width)
    cells.set(this.cells)
    this.cells = cells
  }

  private start(row: number): number {
    const place = this.first + row
    return (place < this.capacity ? place : place - this.capacity) * this.width
  }
}
