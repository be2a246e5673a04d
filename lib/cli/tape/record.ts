import { existsSync, mkdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { badFlag, readDuration, showProgress } from '@/lib/cli/flags'
import { readPath } from '@/lib/cli/start/read-setting'
import { readDataDir } from '@/lib/cli/start/settings'
import type { RecordFlags } from '@/lib/cli/tape-record'
import { readQualified, SLUG } from '@/lib/core/browse'
import { messageOf, quote } from '@/lib/core/errors'
import type { DeskEvent } from '@/lib/core/events'
import { NO_CASH } from '@/lib/core/money'
import { COINS, WINDOWS } from '@/lib/core/series'
import { DAY_MS } from '@/lib/core/time'
import { VENUES } from '@/lib/core/venues'
import { presetConfig } from '@/lib/engine/config'
import { Desk } from '@/lib/engine/desk'
import { Recorder } from '@/lib/engine/recording/recorder'
import { createDemoFeed } from '@/lib/feeds/demo/demo-feed'
import type { Feed } from '@/lib/feeds/feed'
import { createLiveFeed } from '@/lib/feeds/live/live-feed'
import { readLiveSettings } from '@/lib/feeds/live/settings'
import type { TapeHeader } from '@/lib/feeds/tape/format'
import { enforceCap, readCapBytes, recordingSettings } from '@/lib/feeds/tape/recordings'
import { TapeWriter } from '@/lib/feeds/tape/tape-writer'

const TEND_MS = 250
const DEMO_STEP_MS = 10_000
const LONGEST_DEMO_MS = 7 * DAY_MS

interface Sink {
  tend(): Promise<void> | void
  stop(): Promise<void>
}

function readChoices<Value extends string>(flag: string, given: readonly string[], allowed: readonly Value[]): Value[] {
  return given.map((text) => {
    const found = allowed.find((value) => value.toLowerCase() === text.trim().toLowerCase())
    if (found) return found
    throw badFlag(`${flag} must be one of ${allowed.join(', ')}, not ${quote(text)}.`)
  })
}

function liveFeed({ venue, coin, window, market }: RecordFlags): Feed {
  const settings = readLiveSettings(process.env)
  const onlySingles = market && !venue && !coin && !window
  const coins = coin ? readChoices('--coin', coin, COINS) : onlySingles ? [] : settings.coins
  const windows = window ? readChoices('--window', window, WINDOWS) : settings.windows
  const venues = venue ? readChoices('--venue', venue, VENUES) : onlySingles ? [] : undefined
  for (const name of market ?? []) {
    if (!SLUG.test(readQualified(name).name))
      throw badFlag(`--market must be a slug, or VENUE:SLUG with one of ${VENUES.join(', ')}, not ${quote(name)}.`)
  }
  return createLiveFeed({ env: process.env, venues, coins, windows, markets: market })
}

function intoFile(desk: Desk, path: string, header: TapeHeader): Sink {
  if (existsSync(path)) throw badFlag(`${path} exists, and a recording replaces nothing. Choose another --out.`)
  const writer = new TapeWriter(path, header)
  const heard: DeskEvent[] = []
  desk.witness = (event) => heard.push(event)
  return {
    tend() {
      writer.write(heard.splice(0))
      writer.flush()
      return writer.drained()
    },
    stop() {
      writer.write(heard.splice(0))
      return writer.close()
    },
  }
}

function intoFolder(desk: Desk, folder: string, header: TapeHeader, capBytes: number, from: number): Sink {
  const options = { folder, header, capBytes, isRepeatable: false, enforceCap: () => enforceCap([folder], capBytes) }
  const recorder = new Recorder(desk, { ...options, report: (problem) => console.error(problem) }, from)
  return {
    tend() {
      recorder.tend()
      return recorder.drained()
    },
    stop: () => recorder.stop(false),
  }
}

/** A desk with no strategy keeps the books, from which each part's head is written. */
export async function record(flags: RecordFlags): Promise<void> {
  const { env } = process
  const duration = flags.duration === undefined ? Number.POSITIVE_INFINITY : readDuration('--duration', flags.duration)
  if (flags.demo && (flags.venue || flags.coin || flags.window || flags.market))
    throw badFlag('--demo has its own markets.')
  if (flags.demo && duration > LONGEST_DEMO_MS) throw badFlag('--demo needs a --duration of 7d at most.')
  const standard = recordingSettings(readDataDir(undefined, env), env)
  const out =
    flags.out === undefined ? join(standard.folder, flags.demo ? 'simulated' : 'markets') : readPath('--out', flags.out)
  const isFile = /\.jsonl(\.gz)?$/i.test(out)
  if (isFile && flags.capMb !== undefined)
    throw badFlag('--cap-mb needs a folder as --out: one file cannot be rotated.')
  const capBytes = flags.capMb === undefined ? standard.capBytes : readCapBytes('--cap-mb', flags.capMb)

  const from = Date.now() - (flags.demo ? duration : 0)
  const demo = flags.demo ? createDemoFeed({ seed: 1, from, secondVenue: true }) : null
  const feed = demo ?? liveFeed(flags)
  const resync = (market: string): void => queueMicrotask(() => feed.resync(market))
  const desk = new Desk({ config: presetConfig('balanced'), cashStart: NO_CASH, latencyMs: 0, strategies: [], resync })
  const header = demo
    ? ({ title: 'Simulated exchange', origin: 'simulated' } as const)
    : ({ title: 'Recorded markets', origin: 'recorded' } as const)
  try {
    mkdirSync(isFile ? dirname(out) : out, { recursive: true })
  } catch (error) {
    throw badFlag(`Cannot write to ${out}: ${messageOf(error)}`)
  }
  const sink = isFile ? intoFile(desk, out, header) : intoFolder(desk, out, header, capBytes, from)

  const stop = new AbortController()
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop.abort())
  const said = new Map<string, string>()
  let events = 0
  function emit(event: DeskEvent): void {
    desk.apply(event)
    if (event.type !== 'feed') events++
    else if (!demo && event.detail && said.get(`${event.role} ${event.source}`) !== event.detail) {
      said.set(`${event.role} ${event.source}`, event.detail)
      console.error(`${event.role}: ${event.detail}`)
    }
  }
  feed.start({ emit, unresolved: [] })
  if (!demo) console.error(`Recording to ${out}. Ctrl-C stops it.`)
  try {
    for (let reached = from; reached < from + duration && !stop.signal.aborted; ) {
      if (!demo) await sleep(TEND_MS)
      reached = demo ? Math.min(reached + DEMO_STEP_MS, from + duration) : Date.now()
      demo?.catchUp(reached)
      desk.advance(reached)
      desk.takeChanges()
      await sink.tend()
      showProgress(`${events.toLocaleString('en')} events, ${desk.markets.length} markets`)
    }
  } finally {
    showProgress('')
    await feed.stop()
    await sink.stop()
  }
  if (events === 0) throw new Error(`No market data came, so ${out} holds none.`)
  console.error(`Recorded ${events.toLocaleString('en')} events.`)
  console.log(out)
}
