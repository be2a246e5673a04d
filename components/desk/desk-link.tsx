'use client'

import Link from 'next/link'
import type { ComponentProps, ReactNode } from 'react'
import { useChosenDesk } from './desk-context'

interface DeskLinkProps extends Omit<ComponentProps<typeof Link>, 'href'> {
  path: string
  query?: Record<string, string | number>
}

/** A link to another page of the same desk. No page is prefetched: each is drawn for its request, so none could be kept. */
export function DeskLink({ path, query, ...props }: DeskLinkProps): ReactNode {
  const desk = useChosenDesk()
  return <Link prefetch={false} href={{ pathname: path, query: { ...(desk && { desk }), ...query } }} {...props} />
}
