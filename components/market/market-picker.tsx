import { ChevronsUpDown } from 'lucide-react'
import { memo, type ReactNode } from 'react'
import { useTower } from '@/components/desk/use-tower'
import { cents } from '@/components/format/numbers'
import { ChoiceMenu } from '@/components/ui/menu'
import { venueName } from '@/lib/core/venues'
import { describeTiming, useMarketChoice } from './shown-market'

const FOLLOW = { value: '', label: 'Follow the desk', hint: 'Moves on to the next market as each one closes.' }

// These two follow each frame, but only while the menu is open.
function Timing({ id }: { id: string }): ReactNode {
  return useTower(({ markets, desk }) => {
    const market = markets.find((one) => one.id === id)
    return market && describeTiming(market, desk.now)
  })
}

function Price({ id }: { id: string }): ReactNode {
  const first = useTower(({ markets }) => markets.find((one) => one.id === id)?.outcomes[0])
  return (
    <span className="max-w-28 truncate text-xs text-soft">{first?.bid && `${first.name} ${cents(first.bid)}`}</span>
  )
}

export const MarketPicker = memo(function MarketPicker({
  question,
  venue,
}: {
  question: string
  venue: string
}): ReactNode {
  const [chosen, choose] = useMarketChoice()
  const markets = useTower((tower) => tower.markets.map(({ id, venue, question }) => ({ id, venue, question })))
  const hasSeveralVenues = markets.some((market) => market.venue !== venue)
  const options = markets.map(({ id, question, ...market }) => ({
    value: id,
    label: question,
    hint: (
      <>
        {hasSeveralVenues && `${venueName(market.venue)} · `}
        <Timing id={id} />
      </>
    ),
    aside: <Price id={id} />,
  }))
  return (
    <ChoiceMenu
      value={markets.find(({ id }) => id === chosen)?.id ?? ''}
      options={[FOLLOW, ...options]}
      onChange={(id) => choose(id || null)}
    >
      <button
        type="button"
        aria-label={`Market: ${question}`}
        className="flex h-7 max-w-fit min-w-0 flex-1 basis-48 items-center gap-1.5 rounded-md px-2 text-soft hover:bg-raised aria-expanded:bg-raised"
      >
        {hasSeveralVenues && <span className="shrink-0 text-xs text-faint">{venueName(venue)}</span>}
        <span className="truncate">{question}</span>
        <ChevronsUpDown className="size-3.5 shrink-0 text-faint" />
      </button>
    </ChoiceMenu>
  )
})
