import { expect, test, vi } from 'vitest'
import { admit } from '@/app/api/_http/guard'
import { ROUTES } from '@/app/api/_routes'

// As on a real desk that the trader's wallet signs for.
vi.mock('@/lib/services/access/sight', async (original) => ({ ...(await original()), sightOf: async () => undefined }))

test('a desk of their own opens to a trader only what belongs to that desk, and public market data', async () => {
  const who = { role: 'trader', name: 'trader', wallet: `0x${'1'.repeat(40)}` } as const
  const identity = { who, credential: 'wallet', scopes: null, allowance: '', holds: () => true } as const
  const opened = new Set<string>()
  for (const route of ROUTES.filter(({ method }) => method === 'GET'))
    await admit(route, identity, 'real').then(
      () => opened.add(route.path.split('/')[1] ?? ''),
      (error) => expect(error.status).toBe(403),
    )
  expect([...opened].sort().join(' ')).toBe(
    'advisor alerts allocations browse catalog config crypto decisions desks fills health latency leverage markets me openapi.json orders ' +
      'pairs pnl positions proposals quote rebalance sequences strategies stream tower trades watchlist wind-downs',
  )
})
