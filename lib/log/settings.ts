import { quote } from '@/lib/core/errors'
import { type Env, invalidSetting } from '@/lib/core/settings'
import { LOG_LEVELS, type LogLevel } from './report'

const FORMATS = ['auto', 'text', 'json'] as const

export interface LogSettings {
  readonly level: LogLevel
  /** `auto` is text at a terminal, and JSON anywhere else. */
  readonly format: (typeof FORMATS)[number]
}

function readChoice<Choice extends string>(env: Env, name: string, choices: readonly Choice[], usual: Choice): Choice {
  const text = env[name]?.trim() || usual
  const choice = choices.find((one) => one === text.toLowerCase())
  if (choice) return choice
  throw invalidSetting(`${name} must be one of ${choices.join(', ')}, not ${quote(text)}`)
}

export function readLogSettings(env: Env): LogSettings {
  return {
    level: readChoice(env, 'TOWER_LOG_LEVEL', LOG_LEVELS, 'info'),
    format: readChoice(env, 'TOWER_LOG_FORMAT', FORMATS, 'auto'),
  }
}
