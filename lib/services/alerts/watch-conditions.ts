import { insertAlerts } from '@/db/queries/alerts'
import { readMark, writeMark } from '@/db/queries/marks'
import type { Condition, NewAlert } from '@/lib/core/alert'
import { messageOf } from '@/lib/core/errors'
import { inTime } from '@/lib/core/words'
import type { Conditions } from '@/lib/engine/host/calls/conditions'
import { callEngine, readDatabase } from '@/lib/services/engine'
import { diskConditions, readDisk } from '@/lib/services/operations/disk'
import { alertOf } from './of-desk'
import { type Sighting, Spells, toldMark } from './spells'

const MARK = 'alerts: conditions'
/** While the database is away. Each condition makes two, so only a very long outage reaches it. */
const MOST_UNSTORED = 2000

function engineDown(cause: string): Condition {
  return {
    name: 'engine',
    kind: 'halt',
    severity: 'urgent',
    title: 'The engine is not running',
    body: `No desk trades, exits included. ${cause}`,
    link: '/',
    over: 'The engine is running again',
    afterMs: 10_000,
    calmMs: 0,
  }
}

/** Looks at what is wrong on each desk. What it cannot store yet, it keeps for the next look. */
export class ConditionWatch {
  private spells: Spells | null = null
  private storedTold = ''
  private unstored: NewAlert[] = []
  private incidents = new Set<string>()
  private databaseLostAt: number | null = null

  async look(now: number): Promise<void> {
    this.spells ??= new Spells(await readDatabase((db) => readMark(db, MARK, toldMark)), now)
    const conditions = await callEngine('getConditions', null).catch(messageOf)
    const disk = diskConditions(await readDisk(process.env)).map((condition) => ({ desk: null, condition }))
    const raised =
      typeof conditions === 'string'
        ? this.spells.see([{ desk: null, condition: engineDown(conditions) }, ...disk], null, now)
        : this.read(this.spells, conditions, disk, now)
    this.unstored = [...this.unstored, ...raised].slice(-MOST_UNSTORED)
    // Waiting for a database that is known to be away would leave the desks unwatched.
    if (this.databaseLostAt === null || typeof conditions === 'string') await this.store(this.spells)
  }

  private read(spells: Spells, { desks, databaseUp }: Conditions, ofTower: Sighting[], now: number): NewAlert[] {
    const sightings = desks.flatMap(({ desk, standing }) => standing.map((condition) => ({ desk, condition })))
    const incidents = desks.flatMap(({ desk, incidents }) => incidents.map((one) => alertOf(desk, now, one)))
    const fresh = incidents.filter(({ key }) => !this.incidents.has(key))
    this.incidents = new Set(incidents.map(({ key }) => key))
    const ids = desks.map(({ desk }) => desk.id)
    return [...spells.see([...sightings, ...ofTower], ids, now), ...fresh, ...this.noteDatabase(databaseUp, now)]
  }

  /** The database is the outbox, so its own outage can be told of only afterwards. */
  private noteDatabase(isUp: boolean, now: number): NewAlert[] {
    const since = this.databaseLostAt
    this.databaseLostAt = isUp ? null : (since ?? now)
    if (!isUp || since === null) return []
    const body = `For about ${inTime(now - since)} no desk made an entry, and no alert could be sent. Exits ran.`
    const title = 'The database was away, and is back'
    return [
      alertOf(null, now, { name: `database ${since}`, kind: 'halt', severity: 'warning', title, body, link: '/' }),
    ]
  }

  private async store({ told }: Spells): Promise<void> {
    const due = [...this.unstored]
    if (due.length === 0 && JSON.stringify(told) === this.storedTold) return
    await readDatabase((db) =>
      db.transaction(async (tx) => {
        await insertAlerts(tx, due)
        await writeMark(tx, MARK, told)
      }),
    )
    this.unstored = this.unstored.filter((alert) => !due.includes(alert))
    this.storedTold = JSON.stringify(told)
  }
}
