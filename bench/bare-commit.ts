import { setTimeout as sleep } from 'node:timers/promises'
import postgres from 'postgres'
import { timed } from './statistics'

/** The least that a stored order can cost on this disk: one small row, by a prepared statement, after a pause. */
export async function measureBareCommit(url: string, count: number, pauseMs: number): Promise<number[]> {
  const sql = postgres(url, { max: 1 })
  try {
    await sql`create table bare (id integer)`
    const times: number[] = []
    while (times.length < count) {
      await sleep(pauseMs)
      times.push(await timed(async () => await sql`insert into bare values (${times.length})`))
    }
    return times
  } finally {
    await sql.end()
  }
}
