import { clsx } from 'clsx'
import type { ReactNode } from 'react'

/** A box that scrolls, and may hold nothing else that the keyboard can reach. */
export function Scroller({ className, children }: { className?: string; children: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll it once it has the focus
    <div tabIndex={0} className={clsx('overflow-auto -outline-offset-2', className)}>
      {children}
    </div>
  )
}
