import { setTimeout as sleep } from 'node:timers/promises'
import { RateLimiterMemory } from 'rate-limiter-flexible'
import { z } from 'zod'
import { messageOf } from '@/lib/core/errors'
import { backOff, DAY_MS } from '@/lib/core/time'
import { inTime, shortened } from '@/lib/core/words'
import type { Background } from '@/lib/services/background/background'
import type { Clock } from '@/lib/services/channels/channel'
import type { TelegramSettings } from '@/lib/services/channels/settings'
import { printable } from '@/lib/services/channels/wording'
import { gapMs, POLL_SECONDS, TelegramApi, TelegramRefusal } from './api'
import { type BotMark, readBotMark, writeBotMark } from './bot-mark'
import { messagePlace, retireButtons, retireDeadButtons } from './buttons'
import { obey } from './commands'
import { type Line, toMessages } from './markup'
import { press } from './press'
import { senderOf } from './sender'

const STALE_MS = 120_000
/** Telegram keeps no update for longer, and after a quiet week it may start counting from a lower id. */
const OFFSET_LIFETIME_MS = 2 * DAY_MS
const FIRST_RETRY_MS = 1000
const LONGEST_RETRY_MS = 30_000
const BAD_TOKEN_RETRY_MS = 3_600_000
const LONGEST_ANSWER = 200
const REPLY_TRIES = 3

const user = z.object({ id: z.number(), username: z.string().optional() })
const written = z.object({
  date: z.number(),
  from: user,
  chat: z.object({ id: z.number() }),
  text: z.string(),
  // Someone else's words are not a command.
  forward_origin: z.never().optional(),
})
const pressed = z.object({
  id: z.string(),
  from: user,
  data: z.string().default(''),
  message: messagePlace.optional().catch(undefined),
})
// An update that is of no use, such as a photo, must still move the offset.
const updates = z.array(
  z.object({
    update_id: z.int(),
    message: written.optional().catch(undefined),
    callback_query: pressed.optional().catch(undefined),
  }),
)

/** Hears commands and presses. Once started it needs no database, so that /halt works while that is away. */
export class TelegramBot {
  private readonly api: TelegramApi
  /** Anyone can write to a bot, and answering them all would use up its allowance. */
  private readonly strangers = new RateLimiterMemory({ points: 10, duration: 60 })
  private mark?: BotMark
  private storedMark = ''
  private username?: string
  private failures = 0
  private retryAt = 0

  constructor(
    private readonly settings: TelegramSettings,
    private readonly background: Pick<Background, 'signal' | 'report' | 'confirm'>,
    private readonly clock: Clock,
  ) {
    this.api = new TelegramApi(settings)
  }

  /** One long poll, unless it is waiting out a failure. */
  async poll(): Promise<void> {
    if (this.clock() < this.retryAt) return
    this.mark ??= await readBotMark(this.settings)
    const { mark } = this
    try {
      await this.listen(mark)
      this.failures = 0
      mark.problem = null
    } catch (error) {
      if (this.background.signal.aborted) return
      this.retryAt = this.clock() + this.pauseAfter(error)
      if (mark.problem !== messageOf(error)) this.background.report(`Telegram commands: ${messageOf(error)}`)
      mark.problem = messageOf(error)
    }
    await this.store(mark)
  }

  retireDeadButtons(): Promise<void> {
    return retireDeadButtons(this.api, this.clock(), this.background.signal)
  }

  private async listen(mark: BotMark): Promise<void> {
    const { signal } = this.background
    if (!this.username) {
      const { result } = await this.api.call('getMe', {}, signal)
      this.username = user.safeParse(result).data?.username
      mark.username = this.username ?? null
      mark.problem = null
      await this.store(mark)
    }
    const offset = mark.next && this.clock() - mark.next.at < OFFSET_LIFETIME_MS ? mark.next.offset : undefined
    const asked = { offset, timeout: POLL_SECONDS, allowed_updates: ['message', 'callback_query'] }
    const { result, date = this.clock() } = await this.api.call('getUpdates', asked, signal)
    // If this process stood still meanwhile, another has heard and obeyed the same.
    await this.background.confirm()
    signal.throwIfAborted()
    const heard = updates.safeParse(result).data
    if (!heard) throw new Error('Telegram sent updates that cannot be read.')
    for (const { update_id, message, callback_query } of heard) {
      if (message) await this.onMessage(message, date)
      if (callback_query) await this.onPress(callback_query)
      mark.next = { offset: update_id + 1, at: this.clock() }
    }
  }

  private pauseAfter(error: unknown): number {
    const pause = backOff(FIRST_RETRY_MS, LONGEST_RETRY_MS, this.failures++)
    if (!(error instanceof TelegramRefusal)) return pause
    return [401, 404].includes(error.status) ? BAD_TOKEN_RETRY_MS : Math.max(pause, error.retryAfterMs)
  }

  /** With the database away, it is stored after a later poll. */
  private async store(mark: BotMark): Promise<void> {
    const text = JSON.stringify(mark)
    if (text === this.storedMark) return
    this.storedMark = await writeBotMark(this.settings, mark).then(
      () => text,
      () => '',
    )
  }

  /** `now` is by Telegram's clock, as the message's date is. */
  private async onMessage({ text, from, chat, date }: z.infer<typeof written>, now: number): Promise<void> {
    const [, name, bot, argument = ''] = /^\/(\w+)(?:@(\w+))?(?:\s+(.*))?$/s.exec(text.trim()) ?? []
    if (!name || (bot && bot.toLowerCase() !== this.username?.toLowerCase())) return
    const sender = senderOf(from, this.settings.users)
    const age = now - date * 1000
    if (age > STALE_MS) {
      const warning = `Your /${name} is ${inTime(age)} old, so it was ignored. Send it again if you still mean it.`
      if (sender.isListed) this.unawaited(this.say(chat.id, [{ text: warning }]))
      return
    }
    const answer = await obey({ name: name.toLowerCase(), argument, sender, chat: chat.id })
    const isAnswered = sender.isListed || (await this.strangers.consume('all').then(Boolean, () => false))
    if (isAnswered) this.unawaited(this.say(chat.id, answer))
  }

  private async onPress({ id, from, data, message }: z.infer<typeof pressed>): Promise<void> {
    const { signal } = this.background
    const sender = senderOf(from, this.settings.users)
    const { answer, isSpent, isDead } = await press(sender, data, this.clock())
    const text = printable(shortened(answer, LONGEST_ANSWER))
    this.unawaited(this.api.call('answerCallbackQuery', { callback_query_id: id, text, show_alert: !isSpent }, signal))
    if (message && isDead) this.unawaited(retireButtons(this.api, message, signal))
    if (message && isSpent)
      this.unawaited(this.say(message.chat_id, [{ text: answer }, { text: `Pressed by ${sender.actor}` }]))
  }

  /** No answer is waited for, so that a slow one cannot hold up the /halt behind it. */
  private unawaited(work: Promise<unknown>): void {
    const { signal, report } = this.background
    work.catch((error) => signal.aborted || report(`An answer in Telegram was not sent: ${messageOf(error)}`))
  }

  private async say(chat: number, lines: readonly Line[]): Promise<void> {
    const { signal } = this.background
    const send = (html: string, tries: number): Promise<unknown> =>
      this.api.sendMessage(chat, html, signal).catch(async (error) => {
        if (!(error instanceof TelegramRefusal && error.retryAfterMs > 0 && tries > 1)) throw error
        await sleep(error.retryAfterMs, null, { signal })
        return send(html, tries - 1)
      })
    for (const [index, html] of toMessages(lines).entries()) {
      if (index > 0) await sleep(gapMs(chat), null, { signal })
      await send(html, REPLY_TRIES)
    }
  }
}
