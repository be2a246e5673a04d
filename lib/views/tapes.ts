import { z } from 'zod'
import { time } from './amount'

export const tapeView = z.object({
  id: z.string(),
  title: z.string(),
  origin: z.enum(['recorded', 'simulated']),
  desk: z.string().nullable().meta({ description: 'The desk whose recording it is. Null for a file that was added' }),
  recording: z.boolean().meta({ description: 'It is made of parts, so that a span of it can be chosen' }),
  depth: z.boolean().meta({ description: 'False when the sizes in its books are assumed' }),
  from: time,
  to: time,
  bytes: z.number(),
})

export type TapeView = z.infer<typeof tapeView>

export const addedTapeView = tapeView.extend({
  notes: z.array(z.string()).meta({ description: 'What the import assumed or left out' }),
})

export type AddedTapeView = z.infer<typeof addedTapeView>

/** A file in the tapes folder that cannot be chosen, or not yet. */
const unreadTapeView = z.object({
  id: z.string(),
  problem: z.string().nullable().meta({ description: 'Null while it is being read' }),
})

export type UnreadTapeView = z.infer<typeof unreadTapeView>

export const tapeListView = z.object({ data: z.array(tapeView), next: z.null(), unread: z.array(unreadTapeView) })

export type TapeListView = z.infer<typeof tapeListView>

function counted<Item>(item: z.ZodType<Item>, most: string): z.ZodType<{ count: number; first: Item[] }> {
  return z.object({ count: z.number(), first: z.array(item).meta({ description: `The first ${most}` }) })
}

export const tapeReport = z.object({
  title: z.string(),
  origin: tapeView.shape.origin,
  from: time,
  to: time,
  events: z.number(),
  depth: tapeView.shape.depth,
  levels: z.number().meta({ description: 'The most levels on one side of a snapshot' }),
  counts: z.object({
    frames: z.number(),
    prints: z.number(),
    spot: z.number(),
    reference: z.number(),
    funding: z.number(),
    strikes: z.number().meta({ description: 'Markets with an exact strike' }),
    winners: z.number().meta({ description: 'Markets with a result' }),
    orders: z.number(),
  }),
  venues: z
    .array(z.object({ venue: z.string(), markets: z.number(), frames: z.number() }))
    .meta({ description: 'Those that can be read' }),
  markets: counted(
    z.object({
      venue: z.string(),
      id: z.string(),
      question: z.string(),
      opensAt: time,
      closesAt: time,
      strike: z.number().nullable(),
      resolved: z.boolean(),
      winner: z.string().nullable(),
    }),
    '1,000',
  ),
  gaps: counted(z.object({ missing: z.enum(['events', 'frames', 'spot']), from: time, to: time }), '20'),
  faults: counted(z.object({ t: time, role: z.string(), detail: z.string() }), '20'),
  warnings: z.array(z.string()),
})

export type TapeReport = z.infer<typeof tapeReport>

/** A tape, or the parts of a recording that overlap a span. */
export interface TapeChoice {
  readonly id: string
  readonly from?: number
  readonly to?: number
}
