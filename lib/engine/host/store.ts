import { type Connection, connect, databaseUnavailable, describeFailure, isRejection, type Pool } from '@/db/connect'
import { requireKnownTables } from '@/db/migrate'
import { endLostSessions, holdsTowerLock, shareTowerLock } from '@/db/tower-lock'
import { TowerError } from '@/lib/core/errors'

const CHECK_MS = 1000
const TIMEOUT_SECONDS = 5

/** The database refused the rows themselves, so trying again cannot help. */
export class RowsRejected extends Error {}

/** Work on one lane runs a piece at a time, in the order asked. */
export interface Lane {
  run<Value>(work: (db: Pool) => Promise<Value>): Promise<Value>
}

/** They are opened and lost together. The second connects only when it is first used. */
type Connections = Readonly<Record<'main' | 'orders', Connection>>

async function closeBoth({ main, orders }: Connections): Promise<void> {
  await Promise.all([orders.close(), main.close()])
}

/** The engine's way to the database. It holds a share of the tower lock, so the tables never change under it. */
export class Store implements Lane {
  /** For real desks, whose orders must not wait behind paper commits, leases and reads. */
  readonly orders: Lane = this.openLane('orders')
  private readonly main = this.openLane('main')
  private connection: Connections | null = null
  private failure = 'not connected yet'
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

  run<Value>(work: (db: Pool) => Promise<Value>): Promise<Value> {
    return this.main.run(work)
  }

  async close(): Promise<void> {
    this.closed = true
    clearTimeout(this.timer)
    await this.drop(this.connection, 'the tower is stopping')
  }

  private openLane(lane: keyof Connections): Lane {
    let queue: Promise<unknown> = Promise.resolve()
    return {
      run: (work) => {
        const result = queue.then(() => this.attempt(lane, work))
        queue = result.catch(() => {})
        return result
      },
    }
  }

  private async attempt<Value>(lane: keyof Connections, work: (db: Pool) => Promise<Value>): Promise<Value> {
    const { connection } = this
    if (!connection) throw this.unavailable
    try {
      return await work(connection[lane].db)
    } catch (error) {
      if (error instanceof TowerError) throw error
      if (isRejection(error) && (await holdsTowerLock(connection.main.db).catch(() => false))) {
        throw new RowsRejected(describeFailure(error))
      }
      void this.drop(connection, describeFailure(error))
      throw this.unavailable
    }
  }

  private async connect(): Promise<void> {
    // The driver would connect again by itself, without the lock.
    const onClose = (): void => void this.drop(connection, 'the connection was closed')
    const named = (name: string): Connection =>
      connect(this.url, { name, size: 1, timeoutSeconds: TIMEOUT_SECONDS, onClose })
    const connection: Connections = { main: named(this.session), orders: named(`${this.session} orders`) }
    try {
      await endLostSessions(connection.main.db)
      await shareTowerLock(connection.main.db)
      // A newer version may have migrated them while this one was cut off.
      await requireKnownTables(connection.main.db)
    } catch (error) {
      await closeBoth(connection)
      this.failure = describeFailure(error)
      throw error instanceof TowerError ? error : this.unavailable
    }
    if (this.closed) await closeBoth(connection)
    else this.connection = connection
  }

  private async drop(connection: Connections | null, failure: string): Promise<void> {
    if (!connection || connection !== this.connection) return
    this.connection = null
    this.failure = failure
    await closeBoth(connection)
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
