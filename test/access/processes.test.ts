import { privateKeyToAccount } from 'viem/accounts'
import { expect, onTestFinished, test } from 'vitest'
import { identify } from '@/lib/services/access/identify'
import { createKey, revokeKey } from '@/lib/services/access/keys'
import { beginSession, endSession, sessionsStored } from '@/lib/services/access/sessions'
import { reloadAccess } from '@/lib/services/access/share'
import { type AccessState, accessState, setAccessState } from '@/lib/services/access/state'
import { checkWallet, issueChallenge } from '@/lib/services/access/wallet-sign-in'
import { addWallet, principalOfWallet, removeWallet } from '@/lib/services/access/wallets'
import { callEngine } from '@/lib/services/engine'
import { eventually, guardWith, query, start, usedDatabase } from '@/test/engine/host/engine'
import { join } from '@/test/engine/sharing/tower'

const address = '127.0.0.1'
const terms = { name: 'script', scopes: ['read' as const], allowedFrom: [], expiresAt: null }

/** What two processes hold in memory of one database. Neither hears of the other until it reloads. */
async function twoMemories() {
  const url = await usedDatabase()
  await start(url)
  const open = async () => {
    await guardWith({ TOWER_PASSWORD: 'a long enough password' })
    const state = accessState()
    onTestFinished(() => state.stopReloading?.())
    return state
  }
  const [a, b] = [await open(), await open()]
  const at = <Value>(state: AccessState, work: () => Value) => {
    setAccessState(state)
    return work()
  }
  return { url, a, b, at }
}

test('a session or key that one process made works at once in another, and ends there too', async () => {
  const { a, b, at } = await twoMemories()
  const session = at(a, () => beginSession(null))
  await sessionsStored()
  const { id, key } = await createKey(terms)
  const held = [await at(b, () => identify({ address, session })), await identify({ address, key })]
  expect(held.map((identity) => identity?.holds())).toEqual([true, true])

  at(a, () => endSession(session))
  await Promise.all([sessionsStored(), revokeKey(id)])
  await at(b, () => reloadAccess(b))
  expect(held.map((identity) => identity?.holds())).toEqual([false, false])
  expect(await identify({ address, session })).toBeNull()
})

test('a wallet signs in at another process than the one that challenged it, and at no third', async () => {
  const { a, b, at } = await twoMemories()
  const account = privateKeyToAccount(`0x${'42'.repeat(32)}`)
  const wallet = account.address.toLowerCase() as `0x${string}`
  const from = { origin: 'https://tower.example', address }
  await at(a, () => addWallet({ address: wallet, role: 'trader', label: '' }))
  const { message } = issueChallenge(from.origin, account.address, 137)
  const signed = { message, signature: await account.signMessage({ message }) }
  await reloadAccess(b)
  expect(await at(b, () => checkWallet(from, signed))).toMatchObject({ role: 'trader', wallet })
  await expect(at(a, () => checkWallet(from, signed))).rejects.toMatchObject({ code: 'NONCE_USED' })

  await removeWallet(wallet)
  await reloadAccess(b)
  expect(at(b, () => principalOfWallet(wallet))).toBeNull()
})

test('a change of access is announced to the other processes, and theirs are taken up', async () => {
  const { url, b } = await twoMemories()
  const { host } = await join(url, 'other')
  let heard = 0
  host.events.accessChanged = () => heard++
  await eventually(async () => (await callEngine('getHealth', null)).processes).toHaveLength(2)
  await createKey(terms)
  await eventually(() => heard).toBeGreaterThan(0)

  await query(url, 'update api_keys set revoked_at = 1')
  host.announce({ type: 'access' })
  await eventually(() => [...b.keys.values()]).toMatchObject([{ revokedAt: 1 }])
})
