import { WalletDeclined } from '@/components/wallet/signer'
import { messageOf } from '@/lib/core/errors'
import type { ChainId } from '@/lib/core/uniswap'
import type { OpenQuoteView, SentView, StepsView, SwapQuoteView } from '@/lib/views/uniswap'

const POLL_MS = 500
const SLOWEST_POLL_MS = 4000
/** An older simulation is run again before the wallet is asked. */
const FRESH_MS = 20_000

type Leaving = { action: 'collect' | 'close'; chainId: ChainId; tokenId: string; slippageBps?: number }

/** The body of a request for steps. */
type Order = (SwapQuoteView['order'] | OpenQuoteView['order'] | Leaving) & {
  owner: string
  hookData?: string
  acceptHook?: string
  deadlineMinutes?: number
}

export type Report = StepsView['intent'] & { hash: string }

/** An order and how far it has come. It is kept across a reload. */
export interface Job {
  readonly title: string
  readonly order: Order
  readonly done?: readonly { label: string; hash: string }[]
  /** The steps that are left. */
  readonly plan?: StepsView
  /** The wallet has been asked for the plan's first step, and has not answered. */
  readonly asked?: boolean
  /** An earlier try may have gone through, so signing again could spend twice. */
  readonly unsure?: boolean
  /** The plan's first step, on its way. */
  readonly hash?: string
}

export interface Progress extends Job {
  readonly phase: 'simulating' | 'ready' | 'wallet' | 'chain' | 'stopped' | 'finished'
  readonly problem?: string
  readonly receipt?: SentView
}

export interface Ports {
  prepare(order: Order): Promise<StepsView>
  send(plan: StepsView): Promise<string>
  report(report: Report): Promise<SentView>
  look(chainId: ChainId, hash: string): Promise<SentView | undefined>
  pause(ms: number): Promise<void>
  now(): number
}

/** A close works out its limits from the price of the moment, so a new simulation can loosen them. */
function isLooser(plan: StepsView, seen: StepsView | null): boolean {
  return plan.expected.some(({ direction, limit }, index) => {
    const rise = Number(limit) - Number(seen?.expected[index]?.limit)
    return direction === 'pay' ? rise > 0 : rise < 0
  })
}

/** Takes an order through its steps: simulate, sign, wait for the receipt, and again until none is left. */
export class Signing {
  progress: Progress
  /** False once its dialog has gone. What was sent is still followed, but the wallet is asked for no more. */
  attended = true
  private started = false
  private simulatedAt = 0

  constructor(
    job: Job,
    private readonly ports: Ports,
    private readonly onChange: (progress: Progress) => void,
  ) {
    this.progress = { ...job, phase: job.hash ? 'chain' : 'simulating' }
  }

  /** Picks up where the job stands. It never opens the wallet. */
  async start(): Promise<void> {
    if (this.started) return
    this.started = true
    const { asked, hash, plan } = this.progress
    if (asked) {
      const problem = 'The page was reloaded while your wallet was asking. It may have been sent.'
      return this.change({ phase: 'stopped', asked: false, unsure: true, problem })
    }
    if (!hash || !plan || (await this.follow(plan, hash))) await this.simulate()
  }

  /** Gives the plan if its first step would go through. */
  async simulate(): Promise<StepsView | null> {
    this.change({ phase: 'simulating' })
    try {
      const plan = await this.ports.prepare(this.progress.order)
      this.simulatedAt = this.ports.now()
      this.change({ phase: 'ready', plan })
      return plan
    } catch (error) {
      this.change({ phase: 'stopped', problem: messageOf(error) })
      return null
    }
  }

  async sign(): Promise<void> {
    const { phase, plan: seen = null } = this.progress
    if (phase !== 'ready') return
    let plan = this.ports.now() - this.simulatedAt > FRESH_MS ? await this.simulate() : seen
    while (plan && this.attended) {
      if (isLooser(plan, seen)) {
        return this.change({ problem: 'The price has moved, and the limits with it. Check them, then sign.' })
      }
      const hash = await this.ask(plan)
      if (!hash || !(await this.follow(plan, hash)) || !this.attended) return
      const label = plan.steps[0]?.label
      plan = await this.simulate()
      if (plan && plan.steps[0]?.label === label) {
        const problem = 'That allowance does not show yet. The node may be behind, or your wallet changed the amount.'
        return this.change({ phase: 'stopped', problem })
      }
    }
  }

  private async ask(plan: StepsView): Promise<string | null> {
    this.change({ phase: 'wallet', asked: true })
    try {
      return await this.ports.send(plan)
    } catch (error) {
      await this.explain(error)
      return null
    }
  }

  private async explain(error: unknown): Promise<void> {
    const said = messageOf(error)
    if (error instanceof WalletDeclined) {
      this.change({ phase: 'ready', asked: false, problem: 'You declined in your wallet, so that step was not sent.' })
    } else if (/revert/i.test(said)) {
      // A wallet gives a revert in hex. The tower's simulation gives it in words.
      this.change({ phase: 'simulating', asked: false })
      if (await this.simulate())
        this.change({ problem: 'Your wallet expected it to fail, and did not send it. It passes now.' })
    } else {
      this.change({ phase: 'stopped', asked: false, unsure: true, problem: said })
    }
  }

  /** True if the step went through and more are left. */
  private async follow(plan: StepsView, hash: string): Promise<boolean> {
    this.change({ phase: 'chain', asked: false, hash })
    const receipt = await this.settle({ ...plan.intent, hash })
    const { status, detail } = receipt
    if (status !== 'confirmed') {
      const problem = detail ?? 'It was not confirmed.'
      const unsure = this.progress.unsure || (status !== 'reverted' && plan.steps.length === 1)
      this.change({ phase: 'stopped', hash: undefined, unsure, receipt, problem })
      return false
    }
    const [step, ...steps] = plan.steps
    const done = [...(this.progress.done ?? []), { label: step?.label ?? '', hash: receipt.hash }]
    const phase = steps.length > 0 ? 'simulating' : 'finished'
    this.change({ phase, hash: undefined, done, plan: { ...plan, steps }, receipt })
    return steps.length > 0
  }

  /** Once it is sent, no silence counts as a failure: a second try would spend twice. */
  private async settle(report: Report): Promise<SentView> {
    let hash: string | null = null
    for (let tries = 1; ; tries++) {
      try {
        const sent: SentView | undefined = await (hash
          ? this.ports.look(report.chainId, hash)
          : this.ports.report(report))
        hash = sent?.replacedBy ?? sent?.hash ?? null
        if (sent && sent.status !== 'pending' && !sent.replacedBy) return sent
        this.change({ problem: sent?.status === 'pending' ? (sent.detail ?? undefined) : undefined })
      } catch (error) {
        this.change({ problem: `It was sent, and its result cannot be read yet. ${messageOf(error)}` })
      }
      await this.ports.pause(Math.min(tries * POLL_MS, SLOWEST_POLL_MS))
    }
  }

  private change(part: Partial<Progress>): void {
    this.progress = { ...this.progress, problem: undefined, receipt: undefined, ...part }
    this.onChange(this.progress)
  }
}
