import { PencilLine, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { write } from '@/components/api/client'
import { Fault } from '@/components/editor/fault'
import { Banner } from '@/components/ui/banner'
import { Button } from '@/components/ui/button'
import { DRAFT_LIMITS } from '@/lib/core/drafts'
import type { DraftVersionView } from '@/lib/views/drafts'
import { draftPath, useDraftWrite } from './use-drafts'

interface VersionStatusProps {
  id: string
  version: DraftVersionView
  /** Asks for the same again. Absent while that cannot be done. */
  onRetry?: () => void
}

/** What keeps a version from being ready, if anything does. */
export function VersionStatus({ id, version, onRetry }: VersionStatusProps): ReactNode {
  const { state, attempts, failure, problem } = version
  const stop = useDraftWrite(() => write('POST', `${draftPath(id)}/stop`))
  const attempt = state === 'queued' ? attempts + 1 : attempts
  const retry = (
    <Button size="small" disabled={!onRetry} onClick={onRetry}>
      Try again
    </Button>
  )
  const stopButton = (
    <Button size="small" disabled={stop.isPending} onClick={() => stop.mutate()}>
      Stop
    </Button>
  )
  return (
    <>
      {state === 'failed' && (
        <Banner icon={TriangleAlert} title="This version failed." aside={retry}>
          {failure}
        </Banner>
      )}
      {(state === 'queued' || state === 'writing') && (
        <Banner
          calm
          icon={PencilLine}
          title={state === 'queued' ? 'Waiting for the model.' : 'The model is writing.'}
          aside={stopButton}
        >
          {attempt > 1 && `Attempt ${attempt} of ${DRAFT_LIMITS.attempts}. `}
          It can take minutes, and carries on if you leave.
        </Banner>
      )}
      {problem && (
        <Fault title="The sandbox stopped this code." problem={problem}>
          {state === 'failed' && 'Ask for a change, or mend it in the editor.'}
        </Fault>
      )}
    </>
  )
}
