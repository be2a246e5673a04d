import { type Env, invalidSetting, readBaseUrl, requirePrivate } from '@/lib/core/settings'
import { readNodeUrl } from '@/lib/venues/evm/node-urls'
import { readPrivateKey, readRate, readToken } from '@/lib/venues/setting-readers'
import { FEE_MODELS, type FeeModel } from './fees'

interface Token {
  readonly id: string
  /** In base64. */
  readonly secret: string
}

export type Credentials = Token | { readonly apiKey: string }

interface PublicSettings {
  readonly urls: { readonly api: string; readonly stream: string }
  readonly feeModel: FeeModel
}

/** Holds secrets, as may `urls.rpc`. */
export interface LimitlessSettings extends PublicSettings {
  readonly urls: PublicSettings['urls'] & { readonly rpc: string }
  /** Of the server's own account. */
  readonly credentials: Credentials | null
  readonly privateKey: `0x${string}` | null
  /** Opens and trades the sub-accounts of people's wallets. */
  readonly partner: Token | null
  readonly ordersPerSecond: number
  /** How long the account's orders outlast the tower. 0: for ever. */
  readonly cancelAfterMs: number
}

function readFeeModel(env: Env): FeeModel {
  const text = env.LIMITLESS_FEE_MODEL?.trim() || FEE_MODELS[0]
  const model = FEE_MODELS.find((known) => known === text)
  if (model) return model
  throw invalidSetting(`LIMITLESS_FEE_MODEL must be one of ${FEE_MODELS.join(', ')}`)
}

function readHmacToken(env: Env, prefix: string): Token | null {
  const [id, secret] = [readToken(env, `${prefix}_ID`), readToken(env, `${prefix}_SECRET`)]
  if (!id && !secret) return null
  if (!id || !secret) throw invalidSetting(`Set both ${prefix}_ID and ${prefix}_SECRET, or neither`)
  if (/^[\w+/-]{16,}={0,2}$/.test(secret)) return { id, secret }
  throw invalidSetting(`${prefix}_SECRET must be the token’s secret in base64, as Limitless showed it`)
}

function readCancelAfter(env: Env): number {
  const text = env.LIMITLESS_CANCEL_AFTER_SECONDS?.trim() || '30'
  if (/^\d{1,4}$/.test(text) && (Number(text) === 0 || Number(text) >= 15)) return Number(text) * 1000
  throw invalidSetting('LIMITLESS_CANCEL_AFTER_SECONDS must be a whole number from 15 to 9999, or 0 for never')
}

/** What reading markets needs. It touches no secret. */
export function readPublicSettings(env: Env): PublicSettings {
  const api = readBaseUrl(env, ['LIMITLESS_API_URL', 'https://api.limitless.exchange'])
  const stream = readBaseUrl(env, ['LIMITLESS_WS_URL', 'wss://ws.limitless.exchange'])
  return { urls: { api, stream }, feeModel: readFeeModel(env) }
}

/** Throws a `TowerError` that names the setting at fault, and never its value. */
export function readLimitlessSettings(env: Env): LimitlessSettings {
  const { urls, feeModel } = readPublicSettings(env)
  const apiKey = readToken(env, 'LIMITLESS_API_KEY')
  const credentials = readHmacToken(env, 'LIMITLESS_TOKEN') ?? (apiKey ? { apiKey } : null)
  const partner = readHmacToken(env, 'LIMITLESS_PARTNER_TOKEN')
  if (credentials || partner) {
    requirePrivate('LIMITLESS_API_URL', urls.api)
    requirePrivate('LIMITLESS_WS_URL', urls.stream)
  }
  return {
    urls: { ...urls, rpc: readNodeUrl(env, 'BASE_RPC_URL') },
    feeModel,
    credentials,
    privateKey: readPrivateKey(env, 'LIMITLESS_PRIVATE_KEY'),
    partner,
    ordersPerSecond: readRate(env, 'LIMITLESS_ORDERS_PER_SECOND', 3),
    cancelAfterMs: readCancelAfter(env),
  }
}
