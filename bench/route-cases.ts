import { DAY_MS } from '@/lib/core/time'
import { ACTORS, MARKETS, STRATEGIES } from './history'
import { download } from './tower-client'

interface Parameter {
  readonly name: string
  readonly in: string
  readonly required: boolean
  readonly schema: { readonly enum?: readonly string[] }
}

interface Operation {
  readonly parameters: readonly Parameter[]
  readonly responses: Readonly<Record<string, { readonly content?: object }>>
}

export interface RouteCases {
  readonly path: string
  /** Each a path with its query. None when the tower has nothing to fill in for `{id}`. */
  readonly urls: readonly string[]
}

type Query = Readonly<Record<string, string>>

/** The CSV is measured apart, and any other source is a venue. */
const NOT_VARIED = ['format', 'source', 'venue']
/** Ids near the start and in the middle of the lists. */
const CURSORS = ['60000', '900000', '3500000']
const LARGEST_PAGE = { limit: '1000' }

async function readJson<Reply>(url: string): Promise<Reply> {
  return JSON.parse((await download(url)).body.toString())
}

async function rowsIn<Row>(url: string): Promise<Row[]> {
  return (await readJson<{ data?: Row[] }>(url)).data ?? []
}

async function idsIn(url: string): Promise<string[]> {
  return (await rowsIn<{ id?: string }>(url)).flatMap(({ id }) => id ?? [])
}

/** Every choice of one value or none for each filter. */
function combinations([values, ...others]: readonly (readonly Query[])[]): Query[] {
  if (!values) return [{}]
  const rest = combinations(others)
  return [{}, ...values].flatMap((value) => rest.map((query) => ({ ...value, ...query })))
}

function queriesOf(path: string, parameters: readonly Parameter[], known: Query): Query[] {
  const values: Record<string, string[]> = { strategy: STRATEGIES, actor: ACTORS, kinds: ['fill', 'stop,halt', 'disk'] }
  const optional = parameters.filter((one) => one.in === 'query' && !one.required && !NOT_VARIED.includes(one.name))
  const has = (name: string): boolean => optional.some((one) => one.name === name)
  const filters = optional.map(({ name, schema }) =>
    (schema.enum ?? values[name] ?? []).map((one) => ({ [name]: one })),
  )
  const singles = [{}, ...filters.flat()]
  const markets = has('market') && has('strategy') ? MARKETS.map((market) => ({ market })) : []
  const cursors = path === '/api/pnl/history' ? [String(Date.now() - 100 * DAY_MS)] : CURSORS
  const deep = cursors.map((cursor, place) =>
    singles.map((one, index) => index % cursors.length === place && { ...one, cursor }),
  )
  const queries = [
    ...combinations(filters),
    ...markets,
    ...singles.slice(1).flatMap((one) => markets.slice(0, 1).map((market) => ({ ...one, ...market }))),
    ...(has('cursor') ? deep.flat().filter((one): one is Query & { cursor: string } => one && !('range' in one)) : []),
    ...(has('limit') ? singles.filter((one, index) => index < 2 || 'range' in one) : []).map((one) => ({
      ...one,
      ...LARGEST_PAGE,
    })),
  ]
  const required = parameters.filter((one) => one.in === 'query' && one.required)
  const given = Object.fromEntries(required.map(({ name, schema }) => [name, known[name] ?? schema.enum?.[0] ?? '']))
  return queries.map((query) => ({ ...given, ...(path === '/api/quote' && { shares: '10' }), ...query }))
}

/** Every GET route in the tower's description that answers in JSON. Its requests are made up in turn, since markets end. */
export async function* findRouteCases(origin: string): AsyncGenerator<RouteCases> {
  const { paths } = await readJson<{ paths: Record<string, { get?: Operation }> }>(`${origin}/api/openapi.json`)
  const runs = (await idsIn(`${origin}/api/lab/runs`)).slice(-2)
  const [{ market: charted = '' } = {}] = await rowsIn<{ market: string }>(
    `${origin}/api/lab/runs/${runs.at(-1)}/markets?sort=best`,
  )
  for (const [path, { get }] of Object.entries(paths)) {
    if (!get || !('application/json' in (get.responses[200]?.content ?? {}))) continue
    const [{ id: market = '' } = {}] = await rowsIn<{ id: string }>(`${origin}/api/markets`)
    const subject = path.startsWith('/api/lab') ? charted : market
    const known = { market: subject, link: market, outcome: 'Up', side: 'buy', collateral: '10', runs: runs.join() }
    const [list = '', rest] = path.split('/{id}')
    const listed = list.endsWith('/markets') ? [market] : rest === undefined ? [''] : await idsIn(origin + list)
    const ids = [...listed.slice(-1), ...(path === '/api/browse/markets/{id}' ? [`slug-${MARKETS[1]}`] : [])]
    const queries = queriesOf(path, get.parameters, known)
    const urls = ids.flatMap((id) =>
      queries.map((query) => `${path.replace('{id}', encodeURIComponent(id))}?${new URLSearchParams(query)}`),
    )
    yield { path, urls }
  }
}

export function isLargestPage(url: string): boolean {
  return url.endsWith(`limit=${LARGEST_PAGE.limit}`)
}
