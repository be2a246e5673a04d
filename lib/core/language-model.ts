export const MODEL_PROVIDERS = ['ollama', 'anthropic'] as const

export const MODEL_PURPOSES = ['advisor', 'draft', 'macro', 'thesis'] as const
export type ModelPurpose = (typeof MODEL_PURPOSES)[number]

export const CALL_STATES = ['waiting', 'done', 'failed'] as const
export type CallState = (typeof CALL_STATES)[number]
