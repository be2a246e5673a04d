import { z } from 'zod'

/** Each is the time since the step before it. */
export const LATENCY_STEPS = ['decided', 'signed', 'committed', 'sent', 'acknowledged'] as const
export type LatencyStep = (typeof LATENCY_STEPS)[number]

/** Each is the time since the frame came in. */
export const LATENCY_TOTALS = ['sent', 'acknowledged'] as const

const figures = {
  count: z.number().meta({ description: 'The orders behind these figures: the newest, up to `window`' }),
  medianMs: z.number().nullable(),
  p99Ms: z.number().nullable(),
}

export const latencyView = z.object({
  execution: z.enum(['paper', 'real']),
  since: z.number().meta({ description: 'When measuring began. Nothing is kept across a restart' }),
  window: z.number(),
  frames: z.number().meta({ description: 'Frames and prices that have come in' }),
  simulatedMs: z.number().nullable().meta({ description: 'A paper desk’s venue delay: a setting, not a measurement' }),
  steps: z
    .array(z.object({ step: z.enum(LATENCY_STEPS), ...figures }))
    .meta({ description: 'Each from the step before. A paper desk has only `decided` and `committed`' }),
  totals: z
    .array(z.object({ step: z.enum(LATENCY_TOTALS), ...figures }))
    .meta({ description: 'From the frame, for orders that a frame caused. Empty on a paper desk' }),
})

export type LatencyView = z.infer<typeof latencyView>
export type LatencyFigures = Omit<LatencyView['steps'][number], 'step'>
