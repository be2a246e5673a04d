import { expect, test } from 'vitest'
import { unwrap } from '@/lib/engine/host/protocol'
import { fingerprintOf } from '@/lib/engine/pairs/fingerprint'
import { query, usedDatabase } from '@/test/engine/host/engine'
import { soon } from '@/test/engine/real/desk-rig'
import { startEngine } from '@/test/engine/real/forked-engine'
import { deskRequest, settingsFor } from '@/test/engine/real/venue-desk'
import { START_VENUE } from '@/test/fakes/venues'
import { PAIR_SETTINGS, STRIKE, twoBooks } from './two-venues'

const desk = 'real'

interface Moment {
  /** The kill falls as this order reaches its venue, which then loses it or carries it out. */
  at?: ['first' | 'hedge' | 'sale', 'lost' | 'done']
  /** Or once the sequence has stored such a step. */
  after?: RegExp
  /** The hedge's price is gone by the time that the first leg has filled. */
  jumps?: true
}

/** A fill and the order that answers it share a commit, so these are all the gaps that there are. */
const MOMENTS: Moment[] = [
  { at: ['first', 'lost'] },
  { at: ['first', 'done'] },
  { at: ['hedge', 'lost'] },
  { at: ['hedge', 'done'] },
  { after: /HEDGED|UNWOUND/ },
  { at: ['first', 'done'], jumps: true },
  { after: /LONE_LEG|UNWIND/, jumps: true },
  { at: ['sale', 'lost'], jumps: true },
  { at: ['sale', 'done'], jumps: true },
]

test.each([
  ['limitless', 'kalshi'],
  ['kalshi', 'limitless'],
] as const)(
  'killed between every two steps of a pair of %s and %s, it ends hedged or flat',
  { timeout: 300_000 },
  async (first, second) => {
    const venues = { kalshi: await START_VENUE.kalshi(), limitless: await START_VENUE.limitless() }
    const [thin, deep] = [venues[first], venues[second]]
    venues.kalshi.market.row.floor_strike = STRIKE
    const books = twoBooks(thin, deep)
    books.calm()
    const [env, databaseUrl] = [await settingsFor([thin, deep]), await usedDatabase()]
    let engine = await startEngine(databaseUrl, env)
    const call: typeof engine.call = (name, input) => engine.call(name, input)
    const sequences = async () => unwrap((await call('listSequences', { desk, limit: 50 })) ?? { value: [] })
    const pairs = async () => unwrap((await call('listPairs', { desk })) ?? { value: [] })
    await call('createRealDesk', deskRequest([{ venue: first }, { venue: second }]))
    const markets = [thin.marketId, deep.marketId] as const
    const stored = async () =>
      new Map(
        (await query(databaseUrl, 'select definition from markets')).map(({ definition }) => [
          definition.id,
          definition,
        ]),
      )
    await soon(async () => [...(await stored()).keys()]).toEqual(expect.arrayContaining([...markets]))
    const listed = await stored()
    const fingerprints = [fingerprintOf(listed.get(markets[0])), fingerprintOf(listed.get(markets[1]))] as const
    const verified = await call('verifyPair', {
      desk,
      actor: 'test',
      markets,
      fingerprints,
      inverted: false,
      scope: 'markets',
    })
    expect(verified).toHaveProperty('value')

    for (const [round, { at, after, jumps }] of MOMENTS.entries()) {
      const before = books.held()
      books.calm()
      await call('changeConfig', { desk, actor: 'test', note: null, patch: PAIR_SETTINGS })
      await soon(async () => (await pairs())[0]?.spreads[0]).toMatchObject({
        status: { code: 'STRAT_PAIR_NO_EDGE' },
        directions: [{ legs: [{ ask: '0.55' }, { ask: '0.48' }] }, {}],
      })
      let posts = 0
      for (const venue of [thin, deep])
        venue.disturbCalls((_, placesOrders) => {
          if (!placesOrders) return undefined
          const order = venue === deep ? 'hedge' : posts++ === 0 ? 'first' : 'sale'
          if (order === 'first' && jumps) books.jump()
          if (order !== at?.[0]) return undefined
          engine.kill()
          return at[1] === 'lost' ? { request: 'lose' } : undefined
        })
      books.offer()
      if (after) {
        const steps = async () =>
          (await sequences())
            .at(-1 - round)
            ?.steps.map(({ code }) => code)
            .join()
        await soon(steps).toMatch(after)
        engine.kill()
      }
      await soon(
        async () => (await engine.tower())?.strategies.find(({ id }) => id === 'cross-venue')?.status,
      ).toBeUndefined()
      await engine.dead
      expect(engine.log.join()).not.toMatch(/disagree|fault/)
      for (const venue of [thin, deep]) venue.disturbCalls(null)
      books.withdraw()
      engine = await startEngine(databaseUrl, env)

      const ending = at?.join() === 'first,lost' ? /^missed$/ : jumps ? /^unwound$/ : /^(hedged|unwound)$/
      await soon(async () => (await sequences()).at(-1 - round)?.state).toMatch(ending)
      await soon(() => [thin.isSettled(), deep.isSettled()]).toEqual([true, true])
      const [sequence, ...earlier] = await sequences()
      const gained = books.held().map((held, leg) => held - (before[leg] ?? 0))
      expect(gained, `round ${round}`).toEqual(sequence?.legs.map(({ held }) => expect.closeTo(Number(held), 0)))
      // Steps and fees in shares may leave a part of a share.
      expect([Math.abs((gained[0] ?? 0) - (gained[1] ?? 0)) < 0.5, earlier.length]).toEqual([true, round])
    }

    await soon(async () => (await engine.tower())?.venues.flatMap(({ problems }) => problems)).toEqual([])
    expect((await sequences()).map(({ state }) => state)).toContain('hedged')
    expect([await engine.stop(), thin.violations(), deep.violations()]).toEqual([{}, [], []])
  },
)
