import type { LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'

interface NotSetUpProps {
  icon: LucideIcon
  title: string
  /** What the service does, and which hosts it contacts once it is on. */
  text: string
  /** Each variable with what it is for. */
  settings?: readonly (readonly [name: string, purpose: string])[]
  /** The page of the manual, such as `docs/strategies/macro.md`. */
  manual: string
  /** What turns it on. */
  children?: ReactNode
}

/** Stands in for a tab whose service is off, and says how to turn it on. */
export function NotSetUp({ icon: Icon, title, text, settings = [], manual, children }: NotSetUpProps): ReactNode {
  return (
    <section aria-label={title} className="rounded-lg border bg-panel px-5 py-10">
      <div className="mx-auto flex max-w-lg flex-col items-center gap-3 text-center">
        <span className="flex size-10 items-center justify-center rounded-full bg-raised text-accent">
          <Icon className="size-5" />
        </span>
        <h2 className="text-base font-semibold">{title}</h2>
        <p className="text-soft">{text}</p>
        {settings.length > 0 && (
          <dl className="w-full divide-y rounded-md border text-left text-xs">
            {settings.map(([name, purpose]) => (
              <div key={name} className="px-3 py-2">
                <dt className="font-mono wrap-anywhere">{name}</dt>
                <dd className="text-faint">{purpose}</dd>
              </div>
            ))}
          </dl>
        )}
        {children && <div className="flex flex-wrap items-center justify-center gap-2">{children}</div>}
        <p className="text-xs text-faint">
          {settings.length > 0 && 'Settings go in .env, and are read when the tower starts. '}
          See <span className="font-mono">{manual}</span>.
        </p>
      </div>
    </section>
  )
}
