'use client'

import { type ReactNode, useCallback, useState } from 'react'
import { buttonClass } from '@/components/ui/button'

/** Heads its sections with a link to each. They are read from the page, since each decides for itself whether it shows. */
export function SectionIndex({ children }: { children: ReactNode }): ReactNode {
  const [links, setLinks] = useState<{ id: string; title: string | null }[]>([])
  const follow = useCallback((sections: HTMLDivElement) => {
    const list = (): void =>
      setLinks([...sections.children].map((section) => ({ id: section.id, title: section.getAttribute('aria-label') })))
    const observer = new MutationObserver(list)
    observer.observe(sections, { childList: true })
    list()
    return () => observer.disconnect()
  }, [])
  return (
    <div className="mx-auto w-full max-w-7xl">
      <nav aria-label="Sections" className="-mx-2 flex flex-wrap">
        {links.map(({ id, title }) => (
          <a key={id} href={`#${id}`} className={buttonClass('quiet', 'small')}>
            {title}
          </a>
        ))}
      </nav>
      <div ref={follow} className="divide-y">
        {children}
      </div>
    </div>
  )
}
