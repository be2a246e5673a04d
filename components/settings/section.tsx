import type { ReactNode } from 'react'

interface SectionProps {
  /** What a link to the section ends in. By default, its title. */
  id?: string
  title: string
  about: string
  action?: ReactNode
  children: ReactNode
}

export function Section({ id, title, about, action, children }: SectionProps): ReactNode {
  return (
    <section
      id={id ?? title.toLowerCase().replaceAll(' ', '-')}
      aria-label={title}
      className="grid scroll-mt-12 xl:scroll-mt-32 grid-cols-1 gap-x-10 gap-y-3 py-6 lg:grid-cols-[15rem_minmax(0,1fr)]"
    >
      <div>
        <h2 className="text-base font-semibold">{title}</h2>
        <p className="mt-1 text-xs leading-4.5 text-faint wrap-anywhere">{about}</p>
        {action && <div className="mt-3">{action}</div>}
      </div>
      <div>{children}</div>
    </section>
  )
}
