import { clsx } from 'clsx'
import {
  ArrowLeftRight,
  BellOff,
  Bitcoin,
  CalendarDays,
  Globe,
  HardDrive,
  HeartPulse,
  Lightbulb,
  type LucideIcon,
  OctagonPause,
  Scale,
  TrendingDown,
  Unlink,
  Wallet,
  WifiOff,
} from 'lucide-react'
import Link from 'next/link'
import type { ReactNode } from 'react'
import { dayAndTime } from '@/components/format/time'
import { Badge } from '@/components/ui/badge'
import type { AlertKind } from '@/lib/core/alert'
import type { AlertView } from '@/lib/views/alerts'

const ICONS: Record<AlertKind, LucideIcon> = {
  fill: ArrowLeftRight,
  stop: TrendingDown,
  halt: OctagonPause,
  feed: WifiOff,
  mismatch: Scale,
  'lone-leg': Unlink,
  margin: HeartPulse,
  summary: CalendarDays,
  advice: Lightbulb,
  crypto: Bitcoin,
  macro: Globe,
  wallet: Wallet,
  channel: BellOff,
  disk: HardDrive,
}

const TONES = { info: 'bg-ink/8 text-soft', warning: 'bg-warn/12 text-warn', urgent: 'bg-warn text-on-fill' }
const STAKES = { real: 'Real money', paper: 'Paper', simulated: 'Simulated', replay: 'Replay' }

interface AlertRowProps {
  alert: AlertView
  deskName: string | null
  isNew: boolean
  onFollow: () => void
}

export function AlertRow({ alert, deskName, isNew, onFollow }: AlertRowProps): ReactNode {
  const { kind, severity, title, body, link, stakes, at } = alert
  const Icon = ICONS[kind]
  return (
    <li className="flex gap-3 border-t py-2.5">
      <span className={clsx('mt-0.5 flex size-7 shrink-0 items-center justify-center rounded-full', TONES[severity])}>
        <Icon className="size-3.5" />
        {severity !== 'info' && <span className="sr-only">{severity}:</span>}
      </span>
      <div className="min-w-0 flex-1 wrap-anywhere">
        <p className="font-medium">
          {link ? (
            <Link href={link} prefetch={false} onClick={onFollow} className="rounded-xs hover:underline">
              {title}
            </Link>
          ) : (
            title
          )}
        </p>
        <p className="text-xs whitespace-pre-line text-soft">{body}</p>
        <p className="mt-1 flex flex-wrap items-center gap-x-2 gap-y-1 text-xs text-faint">
          {stakes && <Badge tone={stakes === 'real' ? 'alarm' : 'plain'}>{STAKES[stakes]}</Badge>}
          {deskName && <span>{deskName}</span>}
          <time dateTime={new Date(at).toISOString()}>{dayAndTime(at)}</time>
        </p>
      </div>
      {isNew && <Badge tone="accent">New</Badge>}
    </li>
  )
}
