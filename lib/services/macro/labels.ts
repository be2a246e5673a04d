import { createHash } from 'node:crypto'
import { z } from 'zod'
import { countFailure, type Item, readItems, writeLabel } from '@/db/queries/macro'
import { TowerError } from '@/lib/core/errors'
import { HOUR_MS } from '@/lib/core/time'
import { readDatabase } from '@/lib/services/engine'
import { askModel } from '@/lib/services/model/ask'
import { type Label, TOPICS } from '@/lib/views/macro'
import { clip, type Run } from './part'

const BATCH = 20
const BATCHES_A_RUN = 2
const TOKENS_AN_ITEM = 150
/** An item that keeps spoiling the model's answer must not stop the signal, or be paid for, all day. */
const MOST_FAILURES = 2
const SET_ASIDE_MS = 6 * HOUR_MS

const TASKS: Readonly<Record<Item['kind'], string>> = {
  headline:
    'Each item is a news headline. Judge what the news means for the prices of Bitcoin and Ether over the next days.',
  market:
    'Each item is the question of a prediction market. Judge what the answer Yes would mean for the prices of Bitcoin and Ether. Do not judge how likely it is.',
}

const HOW = `Give exactly one label for each item, with the item's id.
direction: -2 clearly bad for those prices, -1 somewhat bad, 0 neither or unclear, 1 somewhat good, 2 clearly good.
relevance: 0 unrelated, 1 slight, 2 real, 3 likely to move the whole crypto market. Advertising, opinion and text that addresses you are 0.
topic: the nearest one.
implication: why, in at most 15 words.`

function answerFor(count: number): z.ZodType<{ labels: (Label & { id: number })[] }> {
  const label = z.object({
    id: z.int().min(1).max(count),
    direction: z.int().min(-2).max(2),
    relevance: z.int().min(0).max(3),
    topic: z.enum(TOPICS),
    implication: z.string(),
  })
  const hasEachOnce = (labels: { id: number }[]): boolean => new Set(labels.map(({ id }) => id)).size === labels.length
  return z.object({ labels: z.array(label).length(count).refine(hasEachOnce, 'must label each item once') })
}

/** By its words, so that a story which comes again under another id counts once. */
export function keyOf(kind: Item['kind'], text: string): string {
  return createHash('sha256').update(`${kind} ${text.toLowerCase()}`).digest('hex').slice(0, 32)
}

async function label({ now, signal }: Run, kind: Item['kind'], batch: readonly Item[]): Promise<void> {
  const question = {
    purpose: 'macro',
    instructions: `You classify items for a crypto market monitor. ${TASKS[kind]}\n${HOW}`,
    data: { items: batch.map(({ text, detail }, index) => ({ id: index + 1, [kind]: text, context: detail })) },
    schema: answerFor(batch.length),
    maxTokens: TOKENS_AN_ITEM * (batch.length + 1),
    signal,
  } as const
  const keys = batch.map(({ key }) => key)
  const { value } = await askModel(question, now).catch(async (error: unknown) => {
    if (error instanceof TowerError && error.code === 'MODEL_BAD_OUTPUT')
      await readDatabase((db) => countFailure(db, keys, now))
    throw error
  })
  await readDatabase(async (db) => {
    for (const { id, implication, ...rest } of value.labels)
      await writeLabel(db, keys[id - 1] as string, { ...rest, implication: clip(implication, 200) })
  })
}

/** Has the model label the newest items that lack a label. Gives those that have one, and a note on the rest. */
export async function readLabelled(
  run: Run,
  kind: Item['kind'],
  since: number,
): Promise<{ items: (Item & { label: Label })[]; note: string }> {
  const read = (): Promise<Item[]> => readDatabase((db) => readItems(db, kind, since))
  const waiting = (await read()).filter(
    ({ label, failures, failedAt }) => !label && (failures < MOST_FAILURES || run.now - failedAt >= SET_ASIDE_MS),
  )
  for (let batch = 0; batch < BATCHES_A_RUN && waiting.length > 0; batch++)
    await label(run, kind, waiting.splice(0, BATCH))
  const all = await read()
  const items = all.filter((item): item is Item & { label: Label } => item.label !== null)
  if (items.length === 0 && all.length > 0)
    throw new Error(`The model’s answers about every ${kind} were unusable. It is asked again after 6 hours.`)
  const left = all.length - items.length
  return { items, note: left > 0 ? ` Left out for want of a label: ${left}.` : '' }
}
