import type { ListedWallet } from '@/db/access-schema'
import type { Database } from '@/db/connect'
import { deleteWallet, storePolicy, storeWallet } from '@/db/queries/access'
import type { Address, Principal } from '@/lib/core/access'
import { quote, TowerError } from '@/lib/core/errors'
import { announceAccess, readDatabase } from '@/lib/services/engine'
import { type Paging, pageWhole } from '@/lib/services/paging'
import type { ListedWalletView, PolicyView } from '@/lib/views/access'
import type { Page } from '@/lib/views/tower'
import { endSessions } from './sessions'
import { accessState } from './state'

const MOST_WALLETS = 1000

/** Asked on every request, so that a change of role needs no new sign-in. Null when the wallet may not come in. */
export function principalOfWallet(wallet: Address): Principal | null {
  const { wallets, anyWalletMayTrade } = accessState()
  const role = wallets.get(wallet)?.role ?? (anyWalletMayTrade ? 'trader' : null)
  return role && { role, name: wallet, wallet }
}

async function edit(write: (db: Database) => Promise<void>): Promise<void> {
  await readDatabase(write)
  accessState().walletEdits++
  announceAccess()
}

/** Or they would come back to life when the wallet is let in again. */
function endBarredSessions(): void {
  endSessions([...accessState().sessions.values()].filter(({ wallet }) => wallet && !principalOfWallet(wallet)))
}

export function getPolicy(): PolicyView {
  return { anyWalletMayTrade: accessState().anyWalletMayTrade }
}

export async function changePolicy({ anyWalletMayTrade }: PolicyView): Promise<PolicyView> {
  await edit((db) => storePolicy(db, anyWalletMayTrade))
  accessState().anyWalletMayTrade = anyWalletMayTrade
  endBarredSessions()
  return getPolicy()
}

export function listWallets(paging: Paging): Page<ListedWalletView> {
  return pageWhole([...accessState().wallets.values()].reverse(), paging)
}

function findWallet(address: string): ListedWallet {
  const wallet = accessState().wallets.get(address.toLowerCase() as Address)
  if (!wallet) throw new TowerError('not-found', 'WALLET_NOT_FOUND', `The wallet ${quote(address)} is not listed.`)
  return wallet
}

async function keep(wallet: ListedWallet): Promise<ListedWalletView> {
  await edit((db) => storeWallet(db, wallet))
  accessState().wallets.set(wallet.address, wallet)
  return wallet
}

export function addWallet(wallet: Omit<ListedWallet, 'createdAt'>): Promise<ListedWalletView> {
  const { wallets } = accessState()
  const listed = wallets.get(wallet.address)
  if (listed) throw new TowerError('conflict', 'WALLET_LISTED', `This wallet is already listed, as ${listed.role}.`)
  if (wallets.size >= MOST_WALLETS) {
    throw new TowerError(
      'conflict',
      'TOO_MANY_WALLETS',
      `At most ${MOST_WALLETS} wallets are listed. Remove one first.`,
    )
  }
  return keep({ ...wallet, createdAt: Date.now() })
}

export function changeWallet(
  address: string,
  patch: Partial<Pick<ListedWallet, 'role' | 'label'>>,
): Promise<ListedWalletView> {
  return keep({ ...findWallet(address), ...patch })
}

export async function removeWallet(given: string): Promise<void> {
  const { address } = findWallet(given)
  await edit((db) => deleteWallet(db, address))
  accessState().wallets.delete(address)
  endBarredSessions()
}
