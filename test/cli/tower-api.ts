import { expect } from 'vitest'
import { MARKET } from './small-tape'

export const patience = { timeout: 150_000, interval: 250 }

/** Calls the HTTP routes of one desk, and fails on any refusal. */
export function apiOf({ url, desk }: { url: string; desk: string }) {
  async function call(method: string, path: string, body?: object) {
    const target = new URL(`/api${path}`, url)
    if (!path.startsWith('/desks')) target.searchParams.set('desk', desk)
    const reply = await fetch(target, {
      method,
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    })
    const text = await reply.text()
    expect(reply.ok, `${method} ${path}: ${text}`).toBe(true)
    return JSON.parse(text)
  }

  /** Every row of a list, oldest first. */
  async function list(path: string) {
    const rows = []
    for (let cursor = ''; ; ) {
      const { data, next } = await call('GET', `${path}?limit=1000${cursor}`)
      rows.push(...data)
      if (!next) return rows.reverse()
      cursor = `&cursor=${encodeURIComponent(next)}`
    }
  }

  /** Places a bid of our own for Up, on a desk that replays the small tape. */
  async function bid(price: string, timeInForce: string) {
    await expect.poll(async () => (await list('/markets'))[0]?.outcomes[0].ask, patience).toBeTruthy()
    return call('POST', '/orders', { market: MARKET, outcome: 'Up', side: 'buy', price, shares: '20', timeInForce })
  }

  return { call, list, bid, desk: () => call('GET', `/desks/${desk}`) }
}
