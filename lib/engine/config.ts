import { z } from 'zod'
import { LARGEST_ALLOCATION, RISK_TIERS } from '@/lib/core/allocation'
import { type DeskConfig, MODES, type ParamValue, type ParamValues, type PresetName } from '@/lib/core/config'
import { type FieldProblem, quote, TowerError } from '@/lib/core/errors'
import { toFloat } from '@/lib/core/money'
import { clamp } from '@/lib/core/numbers'
import { defaultParams, describeParams, dollarParam, type ParamsSchema } from '@/lib/core/params'
import { riskLimits } from '@/lib/risk/limits'
import type { StrategyShape } from '@/lib/strategies/contract'
import { PRESET_CHANGES } from '@/lib/strategies/presets'
import { STRATEGIES } from '@/lib/strategies/registry'
import type { ConfigDifference } from '@/lib/views/config'

export { configWarnings } from './config-warnings'

interface Patch {
  readonly strategies?: Readonly<Record<string, Partial<DeskConfig['strategies'][string]> | undefined>>
  readonly risk?: ParamValues
}

type Known = readonly StrategyShape[]

const MAX_PROBLEMS = 10
const patchSchemas = new WeakMap<Known, z.ZodType>()

function optionalFields(shape: Record<string, z.ZodType>): z.ZodType {
  const error = (issue: z.core.$ZodRawIssue) =>
    issue.code === 'unrecognized_keys'
      ? `is unknown; use ${Object.keys(shape).join(', ')}`
      : `must be an object, not ${quote(issue.input)}`
  return z.strictObject(shape, { error }).partial()
}

const limitInDollars = dollarParam({
  group: 'Allocation',
  label: 'Policy limit',
  help: 'The most that may be allocated to the strategy.',
  default: 0,
  range: [0, toFloat(LARGEST_ALLOCATION)],
})

function oneOf(values: readonly string[]): z.ZodType {
  return z.enum(values, { error: ({ input }) => `must be one of ${values.join(', ')}, not ${quote(input)}` })
}

function strategyPatch(params: ParamsSchema): z.ZodType {
  return optionalFields({
    enabled: z.boolean({ error: ({ input }) => `must be true or false, not ${quote(input)}` }),
    mode: oneOf(MODES),
    params: optionalFields(params.shape),
    tier: oneOf(RISK_TIERS).nullable(),
    policyLimit: limitInDollars.nullable(),
  })
}

function patchSchemaOf(known: Known): z.ZodType {
  const schema =
    patchSchemas.get(known) ??
    optionalFields({
      strategies: optionalFields(Object.fromEntries(known.map(({ id, params }) => [id, strategyPatch(params)]))),
      risk: optionalFields(riskLimits.shape),
    })
  patchSchemas.set(known, schema)
  return schema
}

function problemsOf(issue: z.core.$ZodIssue): FieldProblem[] {
  const paths =
    issue.code === 'unrecognized_keys'
      ? issue.keys.map((key) => [...issue.path, quote(key).replace(/^"|"$/g, '')])
      : [issue.path]
  return paths.map((path) => ({ path: path.join('.') || 'config', message: issue.message }))
}

function merge(config: DeskConfig, patch: Patch, version: number): DeskConfig {
  const strategies = Object.entries(config.strategies).map(([id, current]) => {
    const change = patch.strategies?.[id]
    const given = Object.entries(change ?? {}).filter(([, value]) => value !== undefined)
    const next = { ...current, ...Object.fromEntries(given), params: { ...current.params, ...change?.params } }
    // Null takes a tier or a policy limit back to its default.
    return [id, Object.fromEntries(Object.entries(next).filter(([, value]) => value !== null))]
  })
  return { version, strategies: Object.fromEntries(strategies), risk: { ...config.risk, ...patch.risk } }
}

export function presetConfig(name: PresetName, known: Known = STRATEGIES): DeskConfig {
  const preset = PRESET_CHANGES[name]
  const strategies = known.map(({ id, params, shelf }) => [
    id,
    {
      enabled: preset.enabled?.includes(id) ?? shelf === undefined,
      mode: shelf === 'own' ? 'shadow' : 'auto',
      params: { ...defaultParams(params), ...preset.params[id] },
    },
  ])
  return {
    version: 1,
    strategies: Object.fromEntries(strategies),
    risk: { ...defaultParams(riskLimits), ...preset.risk },
  }
}

/** The next version of a config. If any part of the patch is wrong it throws, naming each. */
export function patchConfig(config: DeskConfig, patch: unknown, known: Known = STRATEGIES): DeskConfig {
  const parsed = patchSchemaOf(known).safeParse(patch)
  if (parsed.success) return merge(config, parsed.data as Patch, config.version + 1)
  const problems = parsed.error.issues.flatMap(problemsOf).slice(0, MAX_PROBLEMS)
  const message = problems.map(({ path, message }) => `${path} ${message}`).join('. ')
  throw new TowerError('invalid', 'INVALID_CONFIG', `${message}.`, problems)
}

/** A user's new code may drop a parameter or narrow its range. A number then moves to the nearest that is allowed. */
function fitParams({ params }: StrategyShape, stored: ParamValues): ParamValues {
  const fitted = describeParams(params).map((field) => {
    const value = stored[field.key]
    const nearest = field.kind === 'number' && clamp(Number(value), ...field.range)
    const tries = [value, nearest].map((tried) => params.shape[field.key]?.safeParse(tried).data)
    return [field.key, tries[0] ?? tries[1] ?? field.default]
  })
  return Object.fromEntries(fitted)
}

/**
 * Fills in what was added after the config was stored. A strategy that is new to it starts switched off. The settings
 * of one that is not known are kept, for the day that it comes back.
 */
export function completeConfig(stored: DeskConfig, known: Known = STRATEGIES): DeskConfig {
  const defaults = presetConfig('balanced', known)
  const allOff = Object.fromEntries(known.map(({ id }) => [id, { enabled: false }]))
  const complete = merge(merge(defaults, { strategies: allOff }, 0), stored, stored.version)
  const strategies = { ...complete.strategies }
  for (const [id, settings] of Object.entries(stored.strategies)) {
    const shape = known.find((strategy) => strategy.id === id)
    if (!shape) strategies[id] = settings
    else if (shape.shelf === 'own') strategies[id] = { ...settings, params: fitParams(shape, settings.params) }
  }
  return { ...complete, strategies }
}

function flatten(config: DeskConfig): Map<string, ParamValue> {
  const values = new Map<string, ParamValue>()
  for (const [id, { params, ...settings }] of Object.entries(config.strategies)) {
    for (const [key, value] of Object.entries(settings)) values.set(`strategies.${id}.${key}`, value)
    for (const [key, value] of Object.entries(params)) values.set(`strategies.${id}.params.${key}`, value)
  }
  for (const [key, value] of Object.entries(config.risk)) values.set(`risk.${key}`, value)
  return values
}

/** A first version has nothing to differ from. */
export function diffConfigs(before: DeskConfig | null, after: DeskConfig): ConfigDifference[] {
  if (!before) return []
  const old = flatten(before)
  const next = flatten(after)
  return [...new Set([...next.keys(), ...old.keys()])]
    .map((path) => ({ path, before: old.get(path) ?? null, after: next.get(path) ?? null }))
    .filter((difference) => difference.before !== difference.after)
}
