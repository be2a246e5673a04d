import { setTimeout as sleep } from 'node:timers/promises'
import { encodeFunctionData, maxUint256 } from 'viem'
import type { Address } from '@/lib/core/access'
import { backOff } from '@/lib/core/time'
import type { ChoreStep } from '@/lib/venues/trading'
import type { CallSender } from './direct-sender'
import { TOKEN_ABI as abi, type Call, type ChainNode } from './node'

/** An allowance under a million dollars would run out in time, with no warning. */
const AMPLE = 10n ** 12n
const FIRST_POLL_MS = 100
const LONGEST_POLL_MS = 2000
const PATIENCE_MS = 300_000

/** Leave for `spender` to move a wallet's cash or shares. */
export interface Grant {
  readonly name: string
  readonly moves: 'cash' | 'shares'
  readonly token: Address
  readonly spender: Address
}

async function isGranted(chain: ChainNode, owner: Address, { moves, token: to, spender }: Grant): Promise<boolean> {
  const functionName = moves === 'cash' ? 'allowance' : 'isApprovedForAll'
  const value = await chain.view({ to, data: encodeFunctionData({ abi, functionName, args: [owner, spender] }) })
  return moves === 'cash' ? value >= AMPLE : value > 0n
}

export async function notGranted<Wanted extends Grant>(
  chain: ChainNode,
  owner: Address,
  wanted: readonly Wanted[],
): Promise<Wanted[]> {
  const granted = await Promise.all(wanted.map((grant) => isGranted(chain, owner, grant)))
  return wanted.filter((_, index) => !granted[index])
}

function grantCall({ moves, token: to, spender }: Grant): Call {
  if (moves === 'cash')
    return { to, data: encodeFunctionData({ abi, functionName: 'approve', args: [spender, maxUint256] }) }
  return { to, data: encodeFunctionData({ abi, functionName: 'setApprovalForAll', args: [spender, true] }) }
}

async function carryOut(sender: CallSender, prepared: unknown): Promise<ChoreStep> {
  const deadline = Date.now() + PATIENCE_MS
  let ticket = prepared
  for (let round = 0; Date.now() < deadline; round++) {
    const step = await sender.push(ticket, round === 0)
    // The checklist that follows shows whether it was granted.
    if (step.state === 'unsure') return { state: 'done' }
    if (step.state === 'done' || step.state === 'failed') return step
    if (step.state === 'sending') ticket = step.ticket
    await sleep(backOff(FIRST_POLL_MS, LONGEST_POLL_MS, round))
  }
  return { state: 'failed', detail: 'It was not confirmed within five minutes, and may yet be.' }
}

/** One transaction after another. */
export async function grantEach(
  sender: CallSender,
  grants: readonly Grant[],
  report: (line: string) => void,
): Promise<void> {
  for (const grant of grants) {
    report(`Approving ${grant.name}`)
    const step = await carryOut(sender, await sender.prepare(grantCall(grant)))
    if (step.state === 'failed') throw new Error(`Could not approve ${grant.name}. ${step.detail}`)
  }
}
