import { type Price, readMillionths, SCALE, type Shares } from '@/lib/core/money'
import type { BookUpdate } from '@/lib/venues/frames'

const UNDER_ONE = String.raw`0\.\d{1,6}`
const BEST = `(0|1|${UNDER_ONE})`
const CHANGE =
  String.raw`\{"asset_id":"([\w:-]+)","price":"(${UNDER_ONE})","size":"(\d{1,9}(?:\.\d{1,6})?)","side":"(BUY|SELL)",` +
  String.raw`(?:"hash":"\w*",)?"best_bid":"${BEST}","best_ask":"${BEST}"\}`
const TYPE = '"event_type":"price_change"'
const UNREAD = String.raw`"(?:market|timestamp)":"[\w:-]*"`
/** Group 1 is the type where it comes first, and the last group where it comes later. Each change has six between. */
const FRAME = new RegExp(
  String.raw`\{(${TYPE},)?(?:${UNREAD},){0,2}"price_changes":\[${CHANGE}(?:,${CHANGE})?\](?:,${UNREAD}){0,2}(,${TYPE})?\}`,
  'y',
)
const CHANGE_STARTS = [2, 8]
const LATE_TYPE = 14

const amount = (text: string | undefined): number => readMillionths(text as string) as number

/**
 * Nearly every frame changes one level, seen from one outcome or both, and a pattern reads that faster than `JSON.parse`.
 * It takes only text that is valid beyond doubt. For all else it gives null, and `parseFrame` is the judge.
 */
export function readPriceChangeText(text: string, from: number, to: number): BookUpdate[] | null {
  FRAME.lastIndex = from
  const found = FRAME.exec(text)
  if (!found || FRAME.lastIndex !== to || !(found[1] ?? found[LATE_TYPE])) return null
  const updates: BookUpdate[] = []
  for (const at of CHANGE_STARTS) {
    const assetId = found[at]
    if (assetId === undefined) break
    const price = amount(found[at + 1]) as Price
    if (price === 0) return null
    const side = found[at + 3] === 'BUY' ? 'buy' : 'sell'
    updates.push(
      { kind: 'level', assetId, side, price, size: amount(found[at + 2]) as Shares },
      { kind: 'top', assetId, bid: amount(found[at + 4]) as Price, ask: (amount(found[at + 5]) || SCALE) as Price },
    )
  }
  return updates
}
