import { type Connection, connect, databaseUnavailable, describeFailure, isRejection, type Pool } from '@/db/connect'
import { requireKnownTables } from '@/db/migrate'
import { endLostSessions, holdsTowerLock, shareTowerLock } from '@/db/tower-lock'
import { TowerError } from '@/lib/core/errors'

const CHECK_MS = 1000
const TIMEOUT_SECONDS = 5

/** The database refused the rows themselves, so trying again cannot help. */
export class RowsRejected extends Error {}

/** The engine's one connection. It holds a share of the tower lock, so the tables never change under it. */
export class Store {
  private connection: Connection | null = null
  private failure = 'not connected yet'
  private queue: Promise<unknown> = Promise.resolve()
  private timer: NodeJS.Timeout | undefined
  private closed = false

  constructor(
    private readonly url: string,
    private readonly session: string,
    private readonly reconnected: () => void = () => {},
  ) {}

  get up(): boolean {
    return this.connection !== null
  }

  /** Says why the database was last lost. */
  get unavailable(): TowerError {
    return databaseUnavailable(this.failure)
  }

  /** Connects, and from then on connects again whenever the database has gone away. */
  async open(): Promise<void> {
    await this.connect()
    this.watch()
  }

  /** Runs one piece of work at a time, in the order asked. */
  run<Value>(work: (db: Pool) => Promise<Value>): Promise<Value> {
    const result = this.queue.then(() => this.attempt(work))
    this.queue = result.catch(() => {})
    return result
  }

  async close(): Promise<void> {
    this.closed = true
    clearTimeout(this.timer)
    await this.drop(this.connection, 'the tower is stopping')
  }

  private async attempt<Value>(work: (db: Pool) => Promise<Value>): Promise<Value> {
    const { connection } = this
    if (!connection) throw this.unavailable
    try {
      return await work(connection.db)
    } catch (error) {
      if (error instanceof TowerError) throw error
      if (isRejection(error) && (await holdsTowerLock(connection.db).catch(() => false))) {
        throw new RowsRejected(describeFailure(error))
      }
      void this.drop(connection, describeFailure(error))
      throw this.unavailable
    }
  }

  private async connect(): Promise<void> {
    const connection: Connection = connect(this.url, {
      name: this.session,
      size: 1,
      timeoutSeconds: TIMEOUT_SECONDS,
      // The driver would connect again by itself, without the lock.
      onClose: () => void this.drop(connection, 'the connection was closed'),
    })
    try {
      await endLostSessions(connection.db)
      await shareTowerLock(connection.db)
      // A newer version may have migrated them while this one was cut off.
      await requireKnownTables(connection.db)
    } catch (error) {
      await connection.close()
      this.failure = describeFailure(error)
      throw error instanceof TowerError ? error : this.unavailable
    }
    if (this.closed) await connection.close()
    else this.connection = connection
  }

  private async drop(connection: Connection | null, failure: string): Promise<void> {
    if (!connection || connection !== this.connection) return
    this.connection = null
    this.failure = failure
    await connection.close()
  }

  private watch(): void {
    if (this.closed) return
    const checkLock = async (db: Pool): Promise<void> => {
      if (!(await holdsTowerLock(db))) throw new Error('the tower’s lock was lost')
    }
    this.timer = setTimeout(async () => {
      // A failure shows in `up`, and the next round tries again.
      await (this.up ? this.run(checkLock) : this.connect().then(this.reconnected)).catch(() => {})
      this.watch()
    }, CHECK_MS)
  }
}
