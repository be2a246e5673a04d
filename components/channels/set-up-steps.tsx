import type { ReactNode } from 'react'
import type { ChannelId } from '@/lib/core/channel'
import type { ChannelView } from '@/lib/views/channels'

/** What to do, then any lines to type. */
type Step = readonly [text: string, ...lines: string[]]

const STEPS: Readonly<Record<ChannelId, readonly Step[]>> = {
  telegram: [
    ['In Telegram, send /newbot to @BotFather. Put its token in .env, and restart the tower.', 'TELEGRAM_BOT_TOKEN=…'],
    ['Send /start to your bot, or /start@YOUR_BOT in a group that it has joined. It answers with two ids.'],
    [
      'Put them in .env, and restart. The chat gets the alerts. The users may ask for status, halt and approve.',
      'TELEGRAM_CHAT_ID=…',
      'TELEGRAM_USER_IDS=…',
    ],
  ],
  webhook: [
    ['Make a secret, and give it to your receiver too.', 'echo whsec_$(openssl rand -base64 32)'],
    [
      'Put it in .env with the receiver’s address, and restart the tower.',
      'ALERT_WEBHOOK_URL=https://…',
      'ALERT_WEBHOOK_SECRET=whsec_…',
    ],
  ],
  x: [
    ['In X’s developer console, make an app with the permission “Read and write”. X charges for posts.'],
    [
      'Then make its OAuth 1.0a access token. Put the four keys in .env, and restart the tower.',
      'X_API_KEY=…',
      'X_API_SECRET=…',
      'X_ACCESS_TOKEN=…',
      'X_ACCESS_TOKEN_SECRET=…',
    ],
    ['Choose here what to post. Posts are public, so nothing is chosen for you.'],
  ],
}

export function SetUpSteps({ channel: { id, bot } }: { channel: ChannelView }): ReactNode {
  // A bot that has answered to its token has had the first step done.
  const steps = STEPS[id].slice(bot?.username ? 1 : 0)
  return (
    <>
      <ol className="flex list-decimal flex-col gap-2.5 pl-5 text-soft marker:text-faint">
        {steps.map(([text, ...lines]) => (
          <li key={text} className="wrap-anywhere">
            {text.replace('YOUR_BOT', bot?.username ?? 'YOUR_BOT')}
            {lines.length > 0 && (
              <code className="mt-1.5 block rounded-md bg-page px-3 py-2 font-mono text-xs whitespace-pre-wrap text-ink">
                {lines.join('\n')}
              </code>
            )}
          </li>
        ))}
      </ol>
      <p className="mt-3 text-xs text-faint">
        See <span className="font-mono">docs/operations/channels.md</span>.
      </p>
    </>
  )
}
