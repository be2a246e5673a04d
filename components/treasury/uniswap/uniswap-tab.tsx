import { ArrowLeftRight, Lock } from 'lucide-react'
import { parseAsInteger, useQueryStates } from 'nuqs'
import { type ReactNode, useState } from 'react'
import { useMe } from '@/components/access/use-me'
import { useDeskId } from '@/components/desk/desk-context'
import { useTower } from '@/components/desk/use-tower'
import { NotSetUp } from '@/components/intel/not-set-up'
import { Badge } from '@/components/ui/badge'
import { Pending } from '@/components/ui/empty'
import { PageMessage } from '@/components/ui/page-message'
import { Segmented } from '@/components/ui/segmented'
import { useWallet } from '@/components/wallet/use-wallet'
import { DEFAULT_DEADLINE_MINUTES, DEFAULT_SLIPPAGE_BPS } from '@/lib/core/uniswap'
import type { ChainView } from '@/lib/views/uniswap'
import { ChainContext, type Limits } from './chain-context'
import { ChainPage } from './chain-page'
import { keptJob } from './kept'
import { Mark } from './parts'
import type { Job } from './signing'
import { SigningDialog } from './signing-dialog'
import { PAIR_PARAMS } from './use-pair'
import { useCatchUp, useChains, useRefresh } from './use-uniswap'

const PARAMS = { chain: parseAsInteger, ...PAIR_PARAMS }
const NO_PAIR = { sell: null, buy: null, fee: null, spacing: null, hook: null }
const USUAL_LIMITS: Limits = { slippageBps: DEFAULT_SLIPPAGE_BPS, deadlineMinutes: DEFAULT_DEADLINE_MINUTES }

function ChainChoice({ chains, onChoose }: { chains: ChainView[]; onChoose: (id: number) => void }): ReactNode {
  return (
    <NotSetUp
      icon={ArrowLeftRight}
      title="Choose a chain"
      text="Swap tokens, or park idle ones in a Uniswap V4 pool. Once you choose, the tower reads that chain’s node: a public one, unless the setting under its name gives yours. The node learns your wallet’s address."
      manual="docs/venues/uniswap.md"
    >
      <div className="grid grid-cols-1 gap-2 sm:grid-cols-2">
        {chains.map(({ id, name, setting }, index) => (
          <button
            key={id}
            type="button"
            onClick={() => onChoose(id)}
            className="flex w-62 items-center gap-3 rounded-lg border border-edge p-3 text-left transition-colors hover:bg-raised"
          >
            <Mark name={name} seed={index} large />
            <span className="min-w-0">
              <span className="block font-medium">{name}</span>
              <span className="block truncate font-mono text-2xs text-faint">{setting}</span>
            </span>
          </button>
        ))}
      </div>
    </NotSetUp>
  )
}

function RealMoney({ children }: { children: ReactNode }): ReactNode {
  const onPaper = useTower(({ desk }) => desk.execution !== 'real')
  return (
    <div className="flex flex-wrap items-center gap-x-4 gap-y-2 rounded-lg border border-warn/30 bg-warn/8 px-3.5 py-2">
      <p role="note" className="min-w-0 flex-1 basis-80 text-soft">
        <span className="float-left mr-2.5 flex">
          <Badge tone="alarm">Real money</Badge>
        </span>
        {onPaper && <strong className="font-semibold text-warn">This desk is on paper, but Uniswap is not. </strong>}
        What you sign here moves your wallet’s own tokens, and no guard or Halt stops it.
      </p>
      {children}
    </div>
  )
}

function Uniswap(): ReactNode {
  const desk = useDeskId()
  const { data, error } = useChains()
  const { address, practice } = useWallet()
  const [params, setParams] = useQueryStates(PARAMS)
  const [limits, setLimits] = useState(USUAL_LIMITS)
  const [signing, setSigning] = useState<{ job: Job | null; onFinished?: () => void }>(() => ({ job: keptJob(desk) }))
  const refresh = useRefresh()
  useCatchUp()
  if (!data) return <Pending error={error} />

  const chains = data.data
  const { job, onFinished } = signing
  const chain = chains.find(({ id }) => id === params.chain)
  const jobChain = chains.find(({ id }) => id === job?.order.chainId)
  const choose = (id: number): void => void (id !== params.chain && setParams({ ...NO_PAIR, chain: id }))
  const review = (job: Job, onFinished?: () => void): void => setSigning({ job, onFinished })
  function leave(): void {
    setSigning({ job: null })
    void refresh('quote')
  }
  return (
    <>
      <RealMoney>
        {chain && (
          <Segmented<number>
            label="Chain"
            value={chain.id}
            options={chains.map(({ id, name }) => ({ value: id, label: name }))}
            onChange={choose}
          />
        )}
      </RealMoney>
      {chain ? (
        <ChainContext value={{ chain, owner: practice ? null : address, limits, setLimits, review }}>
          <ChainPage key={chain.id} />
        </ChainContext>
      ) : (
        <ChainChoice chains={chains} onChoose={choose} />
      )}
      {job && jobChain && <SigningDialog chain={jobChain} job={job} onFinished={onFinished} onClose={leave} />}
    </>
  )
}

export function UniswapTab(): ReactNode {
  if (useMe().role !== 'trader') return <Uniswap />
  return <PageMessage icon={Lock} title="This tab is for operators" text="It swaps and parks the treasury’s tokens." />
}
