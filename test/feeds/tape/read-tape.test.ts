import { tmpdir } from 'node:os'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { mergeTapes } from '@/lib/feeds/tape/merge-tapes'
import { openTape } from '@/lib/feeds/tape/read-tape'
import { OPEN } from '@/test/engine/scene'
import { frame, HEADER, jsonLines, MARKET, spot, tapeFile } from './files'

async function read(content: string | Buffer) {
  const tape = await openTape(tapeFile(content))
  const events = []
  for await (const batch of tape.batches()) events.push(...batch)
  return { events, lines: tape.lines, warnings: tape.warnings() }
}

const good = jsonLines(HEADER, MARKET, spot(1000))

test.each([
  ['plain', good],
  ['gzipped, whatever its name', gzipSync(good)],
  ['as two gzip members', Buffer.concat([gzipSync(jsonLines(HEADER, MARKET)), gzipSync(jsonLines(spot(1000)))])],
  ['with no last line break', good.trimEnd()],
  ['with CRLF and a byte-order mark', `\uFEFF${good.replaceAll('\n', '\r\n')}`],
  ['with CR alone', good.replaceAll('\n', '\r')],
  ['with blank lines', `\n${good.replaceAll('\n', '\n \n')}`],
  ['as UTF-16', Buffer.from(`\uFEFF${good}`, 'utf16le')],
  ['as big-endian UTF-16', Buffer.from(`\uFEFF${good}`, 'utf16le').swap16()],
])('a tape reads %s', async (_, content) => {
  expect(await read(content)).toMatchObject({
    events: [{ market: { question: 'Up or Down — café?', tick: 10_000, fee: { rate: 50_000 } } }, { price: 100_000.5 }],
    lines: 2,
    warnings: [],
  })
})

test('letters that are split between two reads of the file are whole, among stretches of plain text', async () => {
  const questions = ['—'.repeat(70_000), 'a'.repeat(200_000), 'é']
  const { events } = await read(jsonLines(HEADER, ...questions.map((question) => ({ ...MARKET, question }))))
  expect(events).toMatchObject(questions.map((question) => ({ market: { question } })))
})

test('a tape in a Windows code page is read, with a warning about its lost letters', async () => {
  const { lines, warnings } = await read(Buffer.from(good.replace('—', '-'), 'latin1'))
  expect(lines).toBe(2)
  expect(warnings).toEqual([expect.stringContaining('line 2 is not UTF-8')])
})

describe('a broken tape names its line', () => {
  const order = {
    t: OPEN + 2000,
    type: 'order',
    id: 'a',
    market: 'm',
    outcome: 'Up',
    side: 'buy',
    price: '0.5',
    shares: '5',
  }

  test.each([
    ['{"t":1,', 'not JSON'],
    ['[1]', 'not an object'],
    [{ type: 'spot' }, 't is missing'],
    [{ ...frame(2000, {}), t: '5' }, 't cannot be "5"'],
    [{ ...spot(2000), t: OPEN * 1000 }, 'must be a time in milliseconds'],
    [spot(999), 't goes back in time'],
    [{ t: OPEN + 2000 }, 'type is missing'],
    [{ ...spot(2000), price: '' }, 'price cannot be ""'],
    [{ ...spot(2000), price: 0 }, 'price cannot be 0'],
    [{ ...order, price: '55' }, 'price cannot be "55"; it must be a price from 0 to 1'],
    [{ ...order, timeInForce: 'IOC' }, 'must be one of GTC, GTD, FAK, FOK'],
    [{ ...MARKET, t: OPEN + 2000, tick: '0' }, 'tick cannot be "0"'],
    [{ ...MARKET, t: OPEN + 2000, closesAt: OPEN }, 'must be a time after opensAt'],
    [{ ...MARKET, t: OPEN + 2000, fee: {} }, 'fee.rate is missing'],
  ])('%j', async (line, cause) => {
    const reading = read(good + jsonLines(line, spot(9000)))
    await expect(reading).rejects.toThrow('test.jsonl, line 4: ')
    await expect(reading).rejects.toThrow(cause)
  })

  test('a line past the limit', () =>
    expect(read(good + 'x'.repeat(17_000_000))).rejects.toThrow('line 4: longer than the limit'))

  test('a damaged archive', () => expect(read(gzipSync(good).fill(255, 12, 40))).rejects.toThrow('the file is damaged'))

  test.each([
    ['time,bid,ask\n1,2,3\n', 'line 1: not a tape'],
    [jsonLines(MARKET), 'line 1: not a tape'],
    [jsonLines({ tape: 2 }), 'line 1: the tape is of version 2'],
  ])('the header %j', (content, message) => expect(read(content)).rejects.toThrow(message))

  test('or says why there is none', async () => {
    await expect(openTape('absent.jsonl')).rejects.toThrow('absent.jsonl: there is no such file')
    await expect(openTape(tmpdir())).rejects.toThrow('it is a folder')
  })
})

describe('failure case 6', () => {
  test.each(['', '\n\n', jsonLines(HEADER), JSON.stringify(HEADER), gzipSync('')])(
    '%#: an empty tape is an error',
    (content) => expect(read(content)).rejects.toThrow('is empty'),
  )

  test('holes are listed', async () => {
    const spots = Array.from({ length: 5 }, (_, index) => spot(620_000 + index * 20_000))
    const { warnings } = await read(
      good + jsonLines(frame(2000, 'PONG'), frame(602_000, 'PONG'), ...spots, frame(700_000, 'PONG')),
    )
    expect(warnings).toEqual([
      'test.jsonl: 2 gaps of over 30 s: no events for 10 min, 2026-01-05T12:00:02Z to 2026-01-05T12:10:02Z; ' +
        'no frames for 98 s, 2026-01-05T12:10:02Z to 2026-01-05T12:11:40Z.',
    ])
  })
})

test('a cut-off last line is a warning, in a cut-off archive too', async () => {
  expect(await read(`${good}{"t":17`)).toMatchObject({
    lines: 2,
    warnings: [expect.stringContaining('line 4, the last, is cut off')],
  })
  const long = gzipSync(good + jsonLines(...Array.from({ length: 5000 }, (_, index) => spot(1000 + index))))
  const { lines, warnings } = await read(long.subarray(0, long.length / 2))
  expect(lines).toBeGreaterThan(2000)
  expect(warnings).toEqual([expect.stringContaining('cut off')])
})

test('unknown types are skipped and counted', async () => {
  const news = { t: OPEN + 2000, type: 'news' }
  expect(await read(good + jsonLines(news, news))).toMatchObject({
    events: { length: 2 },
    warnings: ['test.jsonl: skipped 2 of unknown type "news".'],
  })
})

test('tapes merge by time, and the earlier tape wins a tie', async () => {
  const open = (source: string, times: number[]) =>
    openTape(tapeFile(jsonLines(HEADER, ...times.map((ms) => ({ ...spot(ms), source })))))
  const seen = []
  for await (const events of mergeTapes([await open('a', [2, 3, 3, 9]), await open('b', [1, 2, 3, 4])])) {
    seen.push(...events.map((event) => `${'source' in event && event.source}${event.t - OPEN}`))
  }
  expect(seen.join(' ')).toBe('b1 a2 b2 a3 a3 b3 b4 a9')
})
