import type { ReactNode } from 'react'
import { percent, signed } from '@/components/format/numbers'
import type { ThesisView } from '@/lib/views/macro'
import { DecisionBadge } from './figures'

/** All of it is plain text: nothing that the model wrote becomes a link. */
export function ThesisText({ thesis }: { thesis: ThesisView }): ReactNode {
  const { call, score, confidence, paragraphs, risks, invalidation, model } = thesis
  return (
    <div className="space-y-2.5 text-soft wrap-anywhere">
      <p className="flex items-center gap-2 text-xs text-faint">
        <DecisionBadge decision={call} />
        Score {signed(score, 0)} · confidence {percent(confidence)}
      </p>
      {[...new Set(paragraphs)].map((text) => (
        <p key={text}>{text}</p>
      ))}
      {risks.length > 0 && (
        <div>
          <p className="caption">Risks</p>
          <ul className="list-disc pl-4 marker:text-faint">
            {[...new Set(risks)].map((text) => (
              <li key={text}>{text}</li>
            ))}
          </ul>
        </div>
      )}
      <p>
        <span className="caption block">Invalid if</span> {invalidation}
      </p>
      <p className="text-xs text-faint">
        Written by the language model {model}, from prices, headlines and odds. It may be wrong, and is not advice.
      </p>
    </div>
  )
}
