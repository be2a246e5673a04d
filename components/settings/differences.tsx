import { type ReactNode, useState } from 'react'
import { settingAt } from '@/components/config/setting-at'
import { useCatalog } from '@/components/config/use-catalog'
import type { ConfigDifference } from '@/lib/views/config'

const SHOWN_FOLDED = 4

export function Differences({ changes }: { changes: readonly ConfigDifference[] }): ReactNode {
  const catalog = useCatalog()
  const [unfolded, setUnfolded] = useState(false)
  return (
    <div className="mt-1.5 text-xs">
      <ul className="space-y-1">
        {changes.slice(0, unfolded ? undefined : SHOWN_FOLDED).map((change) => {
          const { owner, label, show } = settingAt(catalog, change.path)
          return (
            <li key={change.path} className="flex gap-3">
              <span className="text-soft max-sm:flex-1 sm:w-72">
                <span className="text-faint">{owner} ·</span> {label}
              </span>
              <span>
                <span className="text-faint">{show(change.before)} →</span> {show(change.after)}
              </span>
            </li>
          )
        })}
      </ul>
      {changes.length > SHOWN_FOLDED && (
        <button
          type="button"
          aria-expanded={unfolded}
          onClick={() => setUnfolded(!unfolded)}
          className="mt-1.5 rounded-xs link"
        >
          {unfolded ? 'Show fewer' : `Show all ${changes.length} changes`}
        </button>
      )}
    </div>
  )
}
