import type { ReactNode } from 'react'
import { Badge, type BadgeTone } from '@/components/ui/badge'
import { capitalised } from '@/lib/core/words'
import type { DecisionView } from '@/lib/views/records'

const TONES: Record<DecisionView['result'], BadgeTone> = {
  sent: 'accent',
  refused: 'warn',
  proposed: 'plain',
  shadow: 'plain',
}

export function ResultBadge({ result }: Pick<DecisionView, 'result'>): ReactNode {
  return <Badge tone={TONES[result]}>{capitalised(result)}</Badge>
}
