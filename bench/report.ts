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

/** The number that follows a measure's name, if one does. */
export function readCount({ args: [text] }: Bench, unit: string, usual: number): number {
  if (text === undefined) return usual
  if (/^[1-9]\d{0,4}$/.test(text)) return Number(text)
  throw new Error(`This measure takes a number of ${unit} from 1 to 99999, not "${text}".`)
}

export function report(name: string, figure: string, target?: Target): void {
  const verdict = target ? `  [target ${target.text}: ${target.met ? 'met' : 'MISSED'}]` : ''
  console.log(`${name.padEnd(17)} ${figure}${verdict}`)
}
