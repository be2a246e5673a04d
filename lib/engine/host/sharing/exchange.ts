import { randomUUID } from 'node:crypto'
import { deserialize, serialize } from 'node:v8'
import { type Connection, connect } from '@/db/connect'
import * as stored from '@/db/queries/engine-calls'
import { type Answer, answerOf, type CallName, type Committed, unavailable } from '@/lib/engine/host/protocol'
import { within } from '@/lib/engine/host/within'
import { coalesce } from './coalesce'

const FORMAT = 1
/** Commits are told of together, this often at most. */
const GATHER_MS = 25
/** Keeps a notification under Postgres's 8,000 bytes. */
const COMMITS_A_NOTICE = 30
const CHECK_MS = 500

/** `moved`: a process or a lease has come or gone. `access`: a session, key or wallet has changed. */
export type Notice =
  { readonly kind: 'moved' | 'access' } | { readonly kind: 'committed'; readonly commits: readonly Committed[] }

export interface Request {
  readonly name: CallName
  readonly input: unknown
}

/** How long a call may wait to be taken, and how long in all for its answer. */
export interface Patience {
  readonly takenMs: number
  readonly answeredMs: number
}

interface ExchangeEvents {
  /** Null when the call is not for this process after all, and nothing was done. */
  serve(request: Request): Promise<Answer<unknown> | null>
  hear(notice: Notice): void
  /** It is listening, and may have missed notices before. */
  listening(): void
  isThere(process: string): boolean
}

/** For a call that was taken. */
export const UNANSWERED: Answer<never> = unavailable(
  'The process that was asked did not answer. What was asked may yet take effect.',
)

/** Carries calls and notices between processes, on connections of its own so that no commit waits behind them. */
export class Exchange {
  private connection: Connection | null = null
  private readonly waiting = new Map<string, (reply: { answer: Answer<unknown> | null }) => void>()
  private readonly untold = new Map<string, Set<Committed['topics'][number]>>()
  private isClosed = false

  constructor(
    private readonly url: string,
    private readonly id: string,
    private readonly events: ExchangeEvents,
  ) {}

  get isOpen(): boolean {
    return this.connection !== null
  }

  /** Starts afresh. After a network fault, the old connections may be dead and never say so. */
  async open(): Promise<void> {
    if (this.isClosed) return
    void this.connection?.close()
    const connection = connect(this.url, { name: `${this.id} calls`, size: 2, timeoutSeconds: 5 })
    this.connection = connection
    const wake = (why: string): void => void (why === 'call' ? this.take() : this.collect()).catch(() => {})
    const { $client: client } = connection.db
    try {
      await Promise.all([
        client.listen(this.id, wake),
        client.listen(
          stored.EVERYONE,
          (text) => this.hear(text),
          () => this.events.listening(),
        ),
      ])
    } catch {
      if (this.connection === connection) this.connection = null
      await connection.close()
    }
  }

  /** Makes up for notifications that were lost. */
  async poll(): Promise<void> {
    if (this.connection) await Promise.all([this.take(), this.collect(), stored.pruneCalls(this.connection.db)])
  }

  /** Null when it is certain that nothing was done, and that nothing will be. */
  async ask(target: string, call: Request, { takenMs, answeredMs }: Patience): Promise<Answer<unknown> | null> {
    if (!this.connection) return null
    const { db } = this.connection
    const id = randomUUID()
    const deadline = performance.now() + answeredMs
    const replied = new Promise<{ answer: Answer<unknown> | null }>((resolve) => this.waiting.set(id, resolve))
    try {
      const request = serialize({ format: FORMAT, ...call })
      await stored.sendCall(db, { id, sender: this.id, target, request }, takenMs)
      let reply = await within(takenMs, replied, null)
      if (!reply && (await stored.withdrawCall(db, id))) return null
      while (!reply && performance.now() < deadline && this.events.isThere(target))
        reply = await within(CHECK_MS, replied, null)
      return reply ? reply.answer : UNANSWERED
    } catch {
      return UNANSWERED
    } finally {
      this.waiting.delete(id)
    }
  }

  /** A notice may be lost, so each process also looks for itself. */
  tell(notice: Notice): void {
    if (this.connection) stored.notifyEveryone(this.connection.db, { ...notice, from: this.id }).catch(() => {})
  }

  tellOfCommit({ desk, topics }: Committed): void {
    if (this.untold.size === 0) setTimeout(() => this.tellUntold(), GATHER_MS)
    this.untold.set(desk, new Set([...(this.untold.get(desk) ?? []), ...topics]))
  }

  async close(): Promise<void> {
    const { connection } = this
    Object.assign(this, { connection: null, isClosed: true })
    await connection?.close()
  }

  private tellUntold(): void {
    const commits = [...this.untold].map(([desk, topics]) => ({ desk, topics: [...topics] }))
    this.untold.clear()
    while (commits.length > 0) this.tell({ kind: 'committed', commits: commits.splice(0, COMMITS_A_NOTICE) })
  }

  private hear(text: string): void {
    try {
      const notice: Notice & { from?: string } = JSON.parse(text)
      if (notice.from !== this.id) this.events.hear(notice)
    } catch {
      // Another program uses the channel.
    }
  }

  private readonly take = coalesce(async () => {
    if (!this.connection) return
    for (const { id, request } of await stored.takeCalls(this.connection.db, this.id))
      this.serve(id, request).catch(() => {})
  })

  private readonly collect = coalesce(async () => {
    if (!this.connection) return
    for (const { id, answer } of await stored.collectAnswers(this.connection.db, this.id))
      if (answer) this.waiting.get(id)?.({ answer: deserialize(answer) })
  })

  private async serve(id: string, bytes: Buffer): Promise<void> {
    const read = await answerOf((): Request & { format: number } => deserialize(bytes))
    const answer =
      'value' in read && read.value.format === FORMAT
        ? await this.events.serve(read.value)
        : unavailable('The tower’s processes are of different versions. Nothing was done.')
    if (this.connection) await stored.answerCall(this.connection.db, id, serialize(answer))
  }
}
