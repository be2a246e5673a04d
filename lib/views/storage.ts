import { z } from 'zod'

const part = z.object({
  id: z.string(),
  name: z.string(),
  kept: z.string().meta({ description: 'For how long, in words' }),
  bytes: z.number(),
})

export const storageView = z.object({
  disk: z
    .object({
      freeBytes: z.number(),
      totalBytes: z.number(),
      lowBytes: z.number().meta({ description: 'Less free than this raises an alert' }),
    })
    .nullable()
    .meta({ description: 'Of this process’s data folder. Null when it has none' }),
  database: z
    .object({
      bytes: z.number(),
      prunedAt: z.number().nullable().meta({ description: 'When old rows were last looked for' }),
      parts: z.array(part.extend({ rows: z.number().meta({ description: 'Postgres’s estimate' }) })),
    })
    .nullable()
    .meta({ description: 'Null while it cannot be reached' }),
  folders: z.array(part).meta({ description: '`postgres` is there only with an embedded database' }),
})

export type StorageView = z.infer<typeof storageView>
