import { clsx } from 'clsx'
import { ChevronDown, SlidersHorizontal, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { useMay } from '@/components/access/use-may'
import type { CatalogStrategy } from '@/components/config/use-catalog'
import { useEditConfig } from '@/components/config/use-config'
import { useTower } from '@/components/desk/use-tower'
import { dollars } from '@/components/format/numbers'
import { TestChangeButton } from '@/components/lab/change/test-change-button'
import { WindDownLine } from '@/components/treasury/wind-down/card-line'
import { Badge } from '@/components/ui/badge'
import { Button } from '@/components/ui/button'
import { ChoiceMenu } from '@/components/ui/menu'
import { Meter } from '@/components/ui/meter'
import { Pnl } from '@/components/ui/pnl'
import { Switch } from '@/components/ui/switch'
import { MODES, type StrategyConfig } from '@/lib/core/config'
import { counted } from '@/lib/core/words'
import { ModelScore } from './model-score'
import { MODE_WORDS } from './modes'
import { PresetMenu } from './preset-menu'
import { StrategyName } from './strategy-name'

const MODE_OPTIONS = MODES.map((value) => ({ value, ...MODE_WORDS[value] }))
const BUDGET_NAMES = { total: 'Budget', net: 'Net budget', leg: 'Leg budget' }

/** A narrow card has no room for cents that are nought. */
const briefDollars = (amount: string): string => dollars(amount, Number.isInteger(Number(amount)) ? 0 : 2)

interface StrategyCardProps {
  strategy: CatalogStrategy
  open: boolean
  onToggle: () => void
}

/** Apart from the card's controls, since these change many times a second. */
function Figures({ strategy: { id, budgetRule } }: { strategy: CatalogStrategy }): ReactNode {
  const live = useTower(({ strategies }) => {
    const found = strategies.find((other) => other.id === id)
    return found && { ...found, holds: null, model: null }
  })
  if (!live) return null
  return (
    <>
      <p className="flex items-baseline justify-between gap-2 px-3.5 pt-1.5">
        <Pnl value={live.pnl} className="text-lg font-medium" />
        <span title={`${live.wins} won`} className="truncate text-xs text-faint">
          {live.trades === 0 ? 'No trades yet' : counted(live.trades, 'trade')}
          {live.trades > 0 && <span className="@max-[13rem]:sr-only">, {live.wins} won</span>}
        </span>
      </p>
      <p
        title={live.status.text}
        className={clsx(
          'mx-3.5 mt-1 line-clamp-2 h-8 text-xs sm:line-clamp-3 sm:h-12 wrap-anywhere',
          live.quarantined ? 'text-warn' : 'text-soft',
        )}
      >
        {live.status.text}
      </p>
      <div className="px-3.5 pt-1.5 pb-3">
        <p className="mb-1.5 flex flex-wrap justify-between gap-x-1.5 text-xs text-faint">
          <span>{BUDGET_NAMES[budgetRule]}</span>
          <span className="whitespace-nowrap">
            <span className="text-soft">{dollars(live.budgetUsed)}</span> of {briefDollars(live.budget)}
          </span>
        </p>
        <Meter share={Number(live.budgetUsed) / Number(live.budget)} />
      </div>
    </>
  )
}

export function StrategyCard({ strategy, open, onToggle }: StrategyCardProps): ReactNode {
  const { id, name, description } = strategy
  const live = useTower(({ strategies }) => {
    const found = strategies.find((other) => other.id === id)
    return (
      found && { enabled: found.enabled, mode: found.mode, quarantined: found.quarantined, warnings: found.warnings }
    )
  })
  const { mutate } = useEditConfig()
  const { operate } = useMay()
  if (!live) return null
  const { enabled, mode, quarantined, warnings } = live

  function change(next: Partial<StrategyConfig>, undo: Partial<StrategyConfig>, what: string): void {
    mutate({ patch: { strategies: { [id]: next } }, undo: { strategies: { [id]: undo } }, message: `${name} ${what}` })
  }

  return (
    <article
      aria-label={name}
      className={clsx('@container flex min-w-0 flex-col rounded-lg border bg-panel', open && 'border-accent/60')}
    >
      <div className="flex items-center gap-2 px-3.5 pt-3">
        <h3 title={description} className={clsx('mr-auto truncate font-semibold', !enabled && 'text-faint')}>
          <StrategyName id={id} />
        </h3>
        {quarantined && <Badge tone="warn">Quarantined</Badge>}
        <Switch
          label={name}
          checked={enabled}
          disabled={!operate}
          onChange={(on) => change({ enabled: on }, { enabled }, on ? 'switched on' : 'switched off')}
        />
      </div>
      <Figures strategy={strategy} />
      <ModelScore id={id} />
      {strategy.presets.length > 0 && <PresetMenu strategy={strategy} />}
      {warnings.map(({ path, message }) => (
        <p key={`${path} ${message}`} className="flex gap-1.5 px-3.5 pb-2.5 text-xs text-warn wrap-anywhere">
          <TriangleAlert className="mt-0.5 size-3 shrink-0" />
          {message}
        </p>
      ))}
      <WindDownLine strategy={id} />
      <div className="flex flex-wrap justify-between border-t p-1.5">
        <ChoiceMenu
          value={mode}
          options={MODE_OPTIONS}
          onChange={(next) => change({ mode: next }, { mode }, `is in ${next} mode`)}
        >
          <Button tone="quiet" size="small" disabled={!operate} aria-label={`Mode: ${MODE_WORDS[mode].label}`}>
            <span className={clsx(mode !== 'auto' && 'text-accent')}>{MODE_WORDS[mode].label}</span>
            <ChevronDown />
          </Button>
        </ChoiceMenu>
        <TestChangeButton id={id} compact />
        <Button tone="quiet" size="small" aria-expanded={open} onClick={onToggle}>
          <SlidersHorizontal className="@max-[13rem]:hidden" />
          Parameters
        </Button>
      </div>
    </article>
  )
}
