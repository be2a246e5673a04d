import { randomInt } from 'node:crypto'
import { once } from 'node:events'
import type { Server } from 'node:net'

// A client goes on calling a fake that was stopped, and must not find another test's server there. So fakes take
// ports in turn, from a block for each test worker, below those that the system hands out.
const BLOCK = 2000
const first = 11_000 + (Number(process.env.VITEST_POOL_ID ?? process.env.TEST_PARALLEL_INDEX ?? 0) % 10) * BLOCK
let turn = randomInt(BLOCK)

/** Listens on loopback: on `port`, or without one on a port that no fake of this worker has had. Gives the port. */
export async function listen(server: Server, port = 0): Promise<number> {
  for (let tries = 1; ; tries++) {
    const tried = port || first + (turn++ % BLOCK)
    try {
      await once(server.listen(tried, '127.0.0.1'), 'listening')
      return tried
    } catch (error) {
      if (port || tries === BLOCK) throw error
    }
  }
}
