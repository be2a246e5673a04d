import type { OwnStrategyRow } from '@/db/own-strategies-schema'
import { insertStrategyVersion, selectLatestStrategies } from '@/db/queries/own-strategies'
import { messageOf, quote, TowerError } from '@/lib/core/errors'
import { compileStrategy } from '@/lib/engine/own/compile'
import { listStrategyFiles, readStrategyFile, type StrategyFile } from '@/lib/engine/own/files'
import { LIMITS } from '@/lib/engine/own/limits'
import { Sandboxes } from '@/lib/engine/own/open-strategies'
import { knownWith } from '@/lib/engine/own/shape'
import { describeProblem, idProblem, requireId, type StrategySource, sourceSchema } from '@/lib/engine/own/source'
import type { StrategyShape } from '@/lib/strategies/contract'
import { STRATEGIES } from '@/lib/strategies/registry'
import type { Store } from './store'

/** A strategy's latest version. Its source has no code while it is deleted, or its file is broken or missing. */
export interface Shelved extends Omit<OwnStrategyRow, 'source'> {
  readonly source: StrategySource
  /** What this version replaced, if that was since the start. */
  readonly former?: StrategySource
}

export interface Saving {
  readonly id: string
  readonly text: string
  readonly actor: string
  /** The version that was edited, or null for a new strategy. */
  readonly replaces: number | null
}

/** A strategy that a person has just saved. */
export interface Saved {
  readonly id: string
  readonly actor: string
  readonly isNew: boolean
}

const FULL = `a tower runs ${LIMITS.strategies} strategies of your own at most`

const withoutCode = (entry: Shelved): Shelved => ({ ...entry, source: { ...entry.source, code: null } })

/** The users' strategies of one tower, from its folder and its editor, with the sandboxes that run them. */
export class OwnShelf {
  readonly sandboxes = new Sandboxes()
  /** As the folder was last read. */
  files: readonly StrategyFile[] = []
  /** By id. Desks see a change only once its sandbox is ready. */
  entries: readonly Shelved[] = []
  known: readonly StrategyShape[] = STRATEGIES
  private queue: Promise<unknown> = Promise.resolve()

  constructor(
    private readonly store: Store,
    readonly folder: string | undefined,
    /** False in a process that only serves pages. It takes the files as the others last stored them. */
    private readonly hasFolder: boolean,
    private readonly report: (line: string) => void,
    /** Seats the entries at every desk. */
    private readonly onChange: (saved?: Saved) => void,
  ) {}

  find(id: string): Shelved | undefined {
    return this.entries.find((entry) => entry.id === id)
  }

  async open(): Promise<void> {
    const entries = await this.readStored((id, problem) => this.report(`Strategy ${id} is left out. ${problem}.`))
    await (this.hasFolder ? this.readFolder(entries) : this.publish(entries))
  }

  /** Takes up what other processes have stored. `saved` is what a person has just saved, changed or not. */
  refresh(saved?: Pick<Saved, 'id' | 'actor'>): Promise<void> {
    return this.inTurn(async () => {
      const newer = (await this.readStored(() => {})).filter(
        ({ id, version }) => version > (this.find(id)?.version ?? 0),
      )
      for (const row of newer) {
        const last = this.find(row.id)
        // A file's code always comes from this process's own folder.
        const isOwnFile = this.hasFolder && row.source.kind === 'file' && last?.source.kind === 'file'
        const entry = { ...row, source: isOwnFile ? last.source : row.source, former: last?.source }
        const isEdit = row.source.kind === 'editor' && !row.deleted
        const edit = isEdit ? { id: row.id, actor: row.actor, isNew: !last?.source.code } : undefined
        await this.publish([...this.entries.filter((other) => other !== last), entry], edit)
      }
      if (saved && !newer.some(({ id }) => id === saved.id)) this.onChange({ ...saved, isNew: false })
    })
  }

  reload(): Promise<void> {
    return this.inTurn(() => this.readFolder(this.entries))
  }

  save({ id, text, actor, replaces }: Saving): Promise<void> {
    return this.inTurn(async () => {
      if (replaces === null) this.requireRoomFor(id)
      else if (this.requireEditable(id).version !== replaces) {
        const message = `${id} has been saved by someone else, and is now at version ${this.find(id)?.version}. Look at that version first.`
        throw new TowerError('stale-version', 'STALE_VERSION', message)
      }
      const compiled = await compileStrategy(id, 'editor', text)
      if ('problem' in compiled) {
        const { line, message } = compiled.problem
        const problems = [{ path: line === null ? 'text' : `text.${line}`, message }]
        throw new TowerError('invalid', 'INVALID_STRATEGY', `Not saved: ${describeProblem(compiled.problem)}`, problems)
      }
      const last = this.find(id)
      const isSame = last?.text === text && last.source.code !== null
      const entry = isSame ? last : await this.add(last, { text, actor, source: compiled.source, deleted: false })
      await this.publish([...this.entries.filter((other) => other !== last), entry], {
        id,
        actor,
        isNew: replaces === null,
      })
    })
  }

  delete(id: string, actor: string): Promise<void> {
    return this.inTurn(async () => {
      const last = this.requireEditable(id)
      const entry = await this.add(last, { ...last, actor, deleted: true })
      await this.publish(this.entries.map((other) => (other === last ? withoutCode(entry) : other)))
    })
  }

  async close(): Promise<void> {
    await this.queue
    await this.sandboxes.close()
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.queue.then(work)
    this.queue = done.catch(() => {})
    return done
  }

  private async readStored(leftOut: (id: string, problem: string) => void): Promise<Shelved[]> {
    return (await this.store.run(selectLatestStrategies)).flatMap((row) => {
      const source = sourceSchema.safeParse(row.source).data
      const problem = source ? idProblem(row.id) : 'It was stored by a newer tower'
      if (problem) leftOut(row.id, problem)
      if (!source || problem) return []
      const entry = { ...row, source }
      return row.deleted || (source.kind === 'file' && this.hasFolder) ? withoutCode(entry) : entry
    })
  }

  private requireRoomFor(id: string): void {
    requireId(id)
    if (this.find(id)?.source.code || this.files.some((file) => file.id === id))
      throw new TowerError('conflict', 'STRATEGY_EXISTS', `There is already a strategy ${id}. Choose another id.`)
    if (this.entries.filter(({ source }) => source.code !== null).length >= LIMITS.strategies)
      throw new TowerError('conflict', 'TOO_MANY_STRATEGIES', `Not saved: ${FULL}. Delete one first.`)
  }

  private requireEditable(id: string): Shelved {
    const entry = this.find(id)
    if (entry?.source.kind === 'editor' && !entry.deleted) return entry
    const file = this.files.find((other) => other.id === id)
    if (file) throw new TowerError('conflict', 'STRATEGY_IS_FILE', `${id} is a file. Change or remove ${file.path}.`)
    throw new TowerError('not-found', 'STRATEGY_NOT_FOUND', `There is no strategy of your own called ${quote(id)}.`)
  }

  private async add(
    last: Shelved | undefined,
    next: Pick<Shelved, 'text' | 'actor' | 'source' | 'deleted'>,
  ): Promise<Shelved> {
    const { text, actor, source, deleted } = next
    const row = { id: source.id, version: (last?.version ?? 0) + 1, text, source, deleted, actor, at: Date.now() }
    if (await this.store.run((db) => insertStrategyVersion(db, row))) return { ...row, former: last?.source }
    // This process stood still, and its turn has passed to another.
    const message = `${row.id} has just been changed through another process. Look at that version first.`
    throw new TowerError('stale-version', 'STALE_VERSION', message)
  }

  private async readFolder(before: readonly Shelved[]): Promise<void> {
    const entries = new Map(
      before.map((entry) => [entry.id, entry.source.kind === 'file' ? withoutCode(entry) : entry]),
    )
    const paths = await (this.folder ? listStrategyFiles(this.folder) : Promise.resolve([])).catch((error) => {
      this.report(messageOf(error))
      return []
    })
    const files: StrategyFile[] = []
    for (const path of paths) {
      let file = await readStrategyFile(path)
      const { id, text } = file
      const last = entries.get(id)
      const isFull = [...entries.values()].filter(({ source }) => source.code !== null).length >= LIMITS.strategies
      const clash = last?.source.code ? `there is already a strategy ${id}, so rename the file` : isFull && FULL
      if (clash) file = { id, path, text, problem: { line: null, message: clash } }
      if ('problem' in file) this.report(`Strategy ${path} is left out: ${describeProblem(file.problem)}`)
      else if (last?.source.kind === 'file' && last.text === text) entries.set(id, { ...last, source: file.source })
      else entries.set(id, await this.add(last, { text, actor: 'file', source: file.source, deleted: false }))
      files.push(file)
    }
    this.files = files
    await this.publish([...entries.values()])
  }

  private async publish(entries: Shelved[], saved?: Saved): Promise<void> {
    const sources = entries.sort((a, b) => (a.id < b.id ? -1 : 1)).map(({ source }) => source)
    await this.sandboxes.start(sources)
    this.entries = entries
    this.known = knownWith(sources)
    this.onChange(saved)
    await this.sandboxes.close(sources)
  }
}
