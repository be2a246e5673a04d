import { ArrowLeftRight, FlaskConical, Gauge, Landmark, Lightbulb, Radar, Settings, Store } from 'lucide-react'
import { usePathname } from 'next/navigation'
import type { ReactNode } from 'react'
import { useMay } from '@/components/access/use-may'
import { useMe } from '@/components/access/use-me'
import { DeskLink } from '@/components/desk/desk-link'

const PAGES = [
  { path: '/', name: 'Tower', Icon: Gauge },
  { path: '/markets', name: 'Markets', Icon: Store },
  { path: '/arbitrage', name: 'Arbitrage', Icon: ArrowLeftRight },
  { path: '/lab', name: 'Lab', Icon: FlaskConical },
  { path: '/advisor', name: 'Advisor', Icon: Lightbulb },
  { path: '/intel', name: 'Intel', Icon: Radar },
  { path: '/treasury', name: 'Treasury', Icon: Landmark },
  { path: '/settings', name: 'Settings', Icon: Settings },
]

/** A phone has room for one name, so the other pages are icons there. */
export function PageLinks(): ReactNode {
  const here = usePathname()
  const { role } = useMe()
  const { seeAll } = useMay()
  const hidden = [
    ...(role === 'trader' ? ['/lab', '/advisor', '/intel'] : []),
    ...(seeAll ? [] : ['/arbitrage', '/treasury']),
  ]
  return (
    <nav aria-label="Pages" className="mr-auto flex h-full min-w-0 overflow-x-auto">
      {PAGES.filter(({ path }) => !hidden.includes(path)).map(({ path, name, Icon }) => (
        <DeskLink
          key={path}
          path={path}
          aria-current={path === here || here.startsWith(`${path}/`) ? 'page' : undefined}
          className="group relative flex items-center border-y-2 border-transparent px-1.5 font-medium text-faint -outline-offset-2 hover:text-ink aria-[current]:border-b-accent aria-[current]:text-ink max-sm:text-xs sm:px-2 2xl:px-3"
        >
          <Icon aria-hidden className="size-4 shrink-0 group-aria-[current]:hidden sm:hidden" />
          <span className="max-sm:not-group-aria-[current]:sr-only">
            {path === '/' && !seeAll ? 'Portfolio' : name}
          </span>
        </DeskLink>
      ))}
    </nav>
  )
}
