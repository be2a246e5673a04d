/** What a measure is run with. */
export interface Bench {
  /** The project's folder. */
  readonly root: string
  /** Empty, and removed afterwards. */
  readonly folder: string
  /** What followed the measure's name on the command line. */
  readonly args: readonly string[]
}

export interface Target {
  readonly text: string
  readonly met: boolean
}

export function report(name: string, figure: string, target?: Target): void {
  const verdict = target ? `  [target ${target.text}: ${target.met ? 'met' : 'MISSED'}]` : ''
  console.log(`${name.padEnd(17)} ${figure}${verdict}`)
}
