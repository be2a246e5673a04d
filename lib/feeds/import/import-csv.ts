import { dirname } from 'node:path'
import { inBatches } from '@/lib/core/batches'
import { quote, TowerError } from '@/lib/core/errors'
import type { ImportOptions } from '@/lib/core/import-options'
import { toDecimal } from '@/lib/core/money'
import { EVENTS_A_BATCH, writeTape } from '@/lib/feeds/tape/write-tape'
import { wordsOf } from './columns'
import { composeEvents, usualStep } from './compose'
import { findConventions } from './conventions'
import { encodingNote, openTable, type Row, rowsOf, type Table } from './csv-table'
import type { CsvFile } from './csv-text'
import { MarketFacts, planMarkets } from './market-facts'
import { badCsv, needsOption } from './problems'
import { QuoteSorter } from './quote-sorter'
import { RowReader } from './read-row'
import { DEFAULT_FEE_RATE, type ImportSettings, readImportSettings } from './settings'

const MOST_MARKETS = 200_000

export interface CsvImport extends CsvFile {
  /** A new file in a scratch folder, which the sorting uses too. The caller moves the one and removes the other. */
  readonly out: string
  readonly options: ImportOptions
}

export interface Imported {
  readonly title: string
  readonly rows: number
  readonly markets: number
  /** What was assumed or left out. */
  readonly notes: string[]
}

/** All the rows of a table, gathered by market and made ready for sorting. */
class Gathering {
  readonly markets = new Map<string, MarketFacts>()
  assumesSize = false
  rowsWithYes = 0
  readonly remarks = { count: 0, first: 0 }
  readonly skipped = { count: 0, first: '' }

  constructor(
    private readonly reader: RowReader,
    private readonly settings: ImportSettings,
    readonly quotes: QuoteSorter,
  ) {}

  take(row: Row): void {
    try {
      if (!row.isRemark) this.add(row)
      else if (++this.remarks.count === 1) this.remarks.first = row.number
    } catch (error) {
      if (!(error instanceof TowerError) || error.code !== 'BAD_CSV') throw error
      if (!this.settings.skipsBadRows) {
        const problems = [{ path: 'badRows', message: error.message }]
        throw new TowerError('invalid', error.code, `${error.message} Mend it, or give --bad-rows skip.`, problems)
      }
      if (++this.skipped.count === 1) this.skipped.first = error.message
    }
  }

  private add(row: Row): void {
    const reading = this.reader.read(row)
    const facts = this.markets.get(reading.market) ?? new MarketFacts(this.markets.size, reading.market)
    if (facts.index >= MOST_MARKETS) {
      const cause = `Row ${row.number} passes the limit of ${MOST_MARKETS.toLocaleString('en')} markets, so the market column may be the wrong one`
      throw needsOption(cause, 'columns', 'market=HEADER')
    }
    const conflict = facts.conflict(reading)
    // Skipping the later row would settle it by the order of the file.
    if (conflict)
      throw needsOption(
        this.reader.problem(row, ...conflict).message.slice(0, -1),
        'columns',
        `${conflict[0]}= to leave the column out`,
      )
    this.markets.set(reading.market, facts)
    facts.take(reading, row.number)
    this.assumesSize ||= reading.assumesSize
    if (reading.winner === 'Yes' || reading.winner === 'Up') this.rowsWithYes++
    this.quotes.add({ ...reading, market: facts.index })
  }
}

function requireOptions({ name, columns, headers }: Table, settings: ImportSettings): void {
  if (columns.market === undefined && !settings.market) {
    const cause = `${name} has no market column. If it has one under another name, give --columns market=HEADER. If it holds one market, name that`
    throw needsOption(cause, 'market', 'NAME')
  }
  if (columns.bid === undefined && !settings.spread) {
    const cause = `${name} has one price, ${quote(headers[columns.price ?? -1])}, and no bid and ask, so a spread has to be assumed`
    throw needsOption(cause, 'spread', '0.02')
  }
}

function requireSense(
  table: Table,
  settings: ImportSettings,
  { quotes, markets, skipped, rowsWithYes }: Gathering,
): void {
  if (quotes.count === 0 && skipped.count > 0) throw badCsv(`No row could be read. ${skipped.first.slice(0, -1)}`)
  if (quotes.count === 0) throw badCsv(`${table.name} has a header and no rows`)
  if (![...markets.values()].some(({ lastQuoteAt }) => lastQuoteAt > 0))
    throw badCsv(`${table.name} has no price between 0 and 1 dollar`)
  const header = table.headers[table.columns.winner ?? -1] ?? ''
  if (wordsOf(header).join('') === 'outcome' && rowsWithYes === quotes.count && !settings.columns.has('winner')) {
    const cause = `${table.name}: the column ${quote(header)} may be the winner, or only say whose prices these are`
    throw needsOption(cause, 'columns', `winner=${header}`, 'winner=')
  }
}

function notesOn(
  table: Table,
  settings: ImportSettings,
  gathered: Gathering,
  stepMs: number,
): (string | false | null)[] {
  const { quotes, skipped, remarks } = gathered
  const markets = [...gathered.markets.values()]
  const { price, ...others } = table.columns
  const used = [...Object.values(others), ...(others.bid === undefined ? [price] : [])]
  const unused = table.headers.filter((header, index) => header && !used.includes(index))
  const count = (fits: (facts: MarketFacts) => boolean): number => markets.filter(fits).length
  const [guessed, unsettled] = [count((it) => it.window(settings, stepMs).isGuess), count((it) => !it.winner)]
  return [
    skipped.count > 0 && `Bad rows skipped: ${skipped.count}. The first: ${skipped.first}`,
    remarks.count > 0 &&
      `Rows of totals, units or remarks left out: ${remarks.count}. The first is row ${remarks.first}.`,
    unused.length > 0 && `Columns not used: ${unused.slice(0, 20).map(quote).join(', ')}. --columns gives one a role.`,
    encodingNote(table, settings),
    quotes.falls > 0 && 'The rows were put in order of time.',
    gathered.assumesSize &&
      `The data has no depth: a price with no size is taken to have ${toDecimal(settings.size)} shares (--size).`,
    guessed > 0 &&
      `Markets taken to run from their first row to their last: ${guessed}. --window or a closesAt column gives the real times.`,
    unsettled > 0 && `Markets with no winner, which never settle: ${unsettled}.`,
    count((it) => it.spot !== undefined) === 0 && 'There is no spot price, so strategies that read one will not trade.',
    count((it) => !!it.spot && !!it.strike && !it.hasReference) > 0 &&
      'Spot is compared with the strike as it stands. If they come from different sources, add a reference column.',
    settings.feeRate === undefined &&
      `The taker fee rate is assumed to be ${toDecimal(DEFAULT_FEE_RATE)} (--fee-rate).`,
  ]
}

/** Memory grows with the number of markets, and not with the number of rows. */
export async function importCsv({ out, options, ...file }: CsvImport): Promise<Imported> {
  const settings = readImportSettings(options)
  const table = await openTable(file, settings)
  requireOptions(table, settings)
  const conventions = await findConventions(table, settings)
  const reader = new RowReader(table, conventions, settings)
  const gathered = new Gathering(reader, settings, new QuoteSorter(dirname(out)))
  for await (const row of rowsOf(table)) gathered.take(row)
  requireSense(table, settings, gathered)

  const { quotes } = gathered
  const stepMs = usualStep(quotes.sorted())
  const { markets, timed } = planMarkets([...gathered.markets.values()], settings, stepMs)
  const title = settings.title ?? file.name.replace(/^.*[\\/]|(\.(csv|tsv|txt))?(\.gz)?$/gi, '')
  const depth = !gathered.assumesSize && table.columns.bid !== undefined
  const header = { title, origin: settings.origin, depth, stepMs }
  await writeTape(out, header, inBatches(composeEvents(markets, quotes.sorted(), timed, stepMs), EVENTS_A_BATCH))
  const notes = [
    !settings.prices && conventions.prices === 'cents' && 'Prices were read as cents (--prices).',
    reader.times.assumedUtc && 'Times with no zone were read as UTC (--time-zone).',
    ...notesOn(table, settings, gathered, stepMs),
  ]
  return { title, rows: quotes.count, markets: markets.length, notes: notes.filter((note) => typeof note === 'string') }
}
