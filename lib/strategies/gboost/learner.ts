import { joined } from '@/lib/core/joined'
import { predict } from '@/lib/signals/boosting/forest'
import type { Context, Learner, ModelStatus } from '@/lib/strategies/contract'
import { type Example, MarketWatch } from './examples'
import { baseLogLoss, type Model, readModel, scoreAfter, trainModel, writeModel } from './model'

export type LearningParams = {
  horizon: number
  retrainEvery: number
  memory: number
  trees: number
  depth: number
  minSkill: number
}

/** A score that has drifted is stored again after this many examples. */
const STORE_EVERY = 600

function isProven({ score }: Model, { minSkill }: LearningParams): boolean {
  return score.logLoss < baseLogLoss(score) * (1 - minSkill / 100)
}

/** Gathers examples, trains on them a slice each second, and keeps scoring the model in use on those that come later. */
export class BoostedLearner implements Learner<LearningParams> {
  private model: Model | null
  private stored: Model | null
  private scoredSinceStored = 0
  /** The horizon that the watches, the examples and the training are for. */
  private horizon: number | null = null
  private readonly watches = new Map<string, MarketWatch>()
  private examples: Example[] = []
  private newExamples = 0
  private training: Generator<void, Model | null> | null = null
  /** The strategy asks on every frame, and the score moves once a second. */
  private described: { readonly model: Model; readonly score: ModelStatus['score'] } | null = null

  constructor(stored: string | null) {
    this.model = stored === null ? null : readModel(stored)
    this.stored = this.model
  }

  study(context: Context<LearningParams>): void {
    const { market, params } = context
    this.follow(params)
    const watch = this.watches.get(market.id) ?? new MarketWatch()
    this.watches.set(market.id, watch)
    for (const example of watch.study(context, params.horizon)) {
      this.examples.push(example)
      this.newExamples++
      const model = this.modelFor(params)
      // One taken before the training began may overlap what was trained on.
      if (!model || example.t < model.trainedAt) continue
      this.model = { ...model, score: scoreAfter(model.score, model.forest, example, model.score.examples) }
      this.scoredSinceStored++
    }
  }

  work(now: number, params: LearningParams): string | null {
    this.follow(params)
    for (const [id, { endsAt }] of this.watches) if (now >= endsAt) this.watches.delete(id)
    if (!this.training && this.newExamples >= params.retrainEvery) {
      this.examples = this.examples.slice(-params.memory)
      this.training = trainModel([...this.examples], params, now)
      this.newExamples = 0
    }
    const slice = this.training?.next()
    if (slice?.done) {
      this.training = null
      this.model = slice.value ?? this.model
    }
    return this.toStore(params)
  }

  forecast(context: Context<LearningParams>): number | null {
    const model = this.modelFor(context.params)
    const features = model && this.watches.get(context.market.id)?.features(context)
    return model && features ? predict(model.forest, features) : null
  }

  describe(params: LearningParams): ModelStatus {
    const model = this.modelFor(params)
    const isCurrent = this.horizon === params.horizon
    const examples = isCurrent ? this.newExamples : 0
    const examplesNeeded = params.retrainEvery
    if (!model)
      return { state: isCurrent && this.training ? 'training' : 'warming-up', examples, examplesNeeded, score: null }
    if (this.described?.model !== model) {
      const { score, trainedAt, trainedOn } = model
      this.described = { model, score: joined(score, { baseLogLoss: baseLogLoss(score), trainedAt, trainedOn }) }
    }
    const state = isProven(model, params) ? 'proven' : 'unproven'
    return { state, examples, examplesNeeded, score: this.described.score }
  }

  /** A model for another horizon is kept until it is replaced, so that undoing the edit brings it back. */
  private modelFor({ horizon }: LearningParams): Model | null {
    return this.model?.horizon === horizon ? this.model : null
  }

  private follow({ horizon }: LearningParams): void {
    if (horizon === this.horizon) return
    this.horizon = horizon
    this.watches.clear()
    this.examples = []
    this.newExamples = 0
    this.training = null
  }

  /** A model that has failed is stored at once, so that a restart does not trust it again. */
  private toStore(params: LearningParams): string | null {
    const { model, stored } = this
    if (!model || model === stored) return null
    const hasFailed = stored !== null && isProven(stored, params) && !isProven(model, params)
    if (model.forest === stored?.forest && !hasFailed && this.scoredSinceStored < STORE_EVERY) return null
    this.stored = model
    this.scoredSinceStored = 0
    return writeModel(model)
  }
}
