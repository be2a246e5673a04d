/** What bin/ hands to the command line. */
export interface Launcher {
  /** The folder of package.json. */
  readonly root: string
  /** Compile the pages as they change, instead of serving a build. */
  readonly dev: boolean
  /** Does nothing when the build is up to date. */
  buildPages(signal: AbortSignal, say: (progress: string) => void): Promise<void>
}
