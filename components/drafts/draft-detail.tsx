import { SquarePen } from 'lucide-react'
import dynamic from 'next/dynamic'
import { type ReactNode, useState } from 'react'
import { write } from '@/components/api/client'
import { useDeskId } from '@/components/desk/desk-context'
import { DeskLink } from '@/components/desk/desk-link'
import { dayAndTime } from '@/components/format/time'
import { buttonClass } from '@/components/ui/button'
import { Pending } from '@/components/ui/empty'
import { Select } from '@/components/ui/select'
import type { DraftVersionView, DraftView } from '@/lib/views/drafts'
import { DraftBacktest } from './draft-backtest'
import { RequestForm } from './request-form'
import { draftPath, isUnderWay, useDraftWrite, useModelDraft } from './use-drafts'
import { VersionStatus } from './version-status'

const CodeEditor = dynamic(() => import('@/components/editor/code-editor').then((module) => module.CodeEditor), {
  loading: () => <Pending />,
})

const PROSE = 'mt-0.5 whitespace-pre-wrap wrap-anywhere'

function Words({ version }: { version: DraftVersionView }): ReactNode {
  const { from, request, actor, at, model, explanation, leftOut } = version
  return (
    <>
      <section aria-label="Request">
        <h3 className="caption wrap-anywhere">
          {from === null ? 'Described' : `Change to version ${from}`} by {actor}, {dayAndTime(at)}
        </h3>
        <p className={PROSE}>{request}</p>
      </section>
      {explanation !== null && (
        <section aria-label="The model’s words" className="border-l-2 border-edge pl-3 text-soft">
          <h3 className="caption wrap-anywhere">What {model} says, unchecked</h3>
          <p className={PROSE}>{explanation}</p>
          {leftOut.length > 0 && (
            <p className={PROSE}>
              <strong className="font-medium text-ink">Left out:</strong> {leftOut.join('\n')}
            </p>
          )}
        </section>
      )}
    </>
  )
}

export function DraftDetail({ id, hasModel }: { id: string; hasModel: boolean }): ReactNode {
  const desk = useDeskId()
  const { data: draft, error } = useModelDraft(id)
  const [picked, pick] = useState<string | null>(null)
  const refine = (request: string, from: number | null): Promise<DraftView> =>
    write('POST', `${draftPath(id)}/versions`, { desk, body: { request, from } })
  const retry = useDraftWrite(({ request, from }: DraftVersionView) => refine(request, from))
  const shown = draft?.versions.find(({ version }) => String(version) === picked) ?? draft?.versions.at(-1)
  if (!draft || !shown) return <Pending error={error} />

  const { version, text, state } = shown
  const mayAsk = hasModel && !draft.versions.some(isUnderWay) && !retry.isPending
  const base = text === null ? shown.from : version
  const showLatest = (): void => pick(null)
  const choices = draft.versions.map((other) => ({
    value: String(other.version),
    label: `Version ${other.version}${other.state === 'failed' ? ', failed' : ''}`,
  }))
  return (
    <div className={`grid items-start gap-4 p-3.5 ${text === null ? '' : '@4xl:grid-cols-2'}`}>
      <div className="grid min-w-0 grid-cols-1 gap-3">
        <div className="flex flex-wrap items-center justify-between gap-2">
          <Select compact aria-label="Version" choices={choices} value={String(version)} onChange={pick} />
          {text !== null && !['queued', 'writing'].includes(state) && (
            <DeskLink path="/lab/strategies" query={{ draft: id, version }} className={buttonClass('plain', 'small')}>
              <SquarePen />
              Open in the editor
            </DeskLink>
          )}
        </div>
        <Words version={shown} />
        <VersionStatus
          id={id}
          version={shown}
          onRetry={mayAsk ? () => retry.mutate(shown, { onSuccess: showLatest }) : undefined}
        />
        {(state === 'testing' || state === 'ready') && (
          <DraftBacktest
            id={id}
            version={shown}
            before={draft.versions.find((other) => other.version === shown.from)?.run ?? null}
          />
        )}
      </div>
      <div className="grid min-w-0 grid-cols-1 gap-3">
        {text !== null && (
          <div className="h-96 overflow-hidden rounded-md border">
            <CodeEditor label="Drafted code" text={text} problem={shown.problem} />
          </div>
        )}
        {(base !== null || state === 'failed') && (
          <RequestForm
            keptAs={id}
            label={base === null ? 'Or describe it another way' : `Ask for a change to version ${base}`}
            example={base === null ? '' : 'Skip a market whose spread is over 2¢.'}
            submit={base === null ? 'Draft it' : 'Refine'}
            note="Every version is kept. None trades until you save it in the editor."
            disabled={!mayAsk}
            send={(request) => refine(request, base)}
            onSent={showLatest}
          />
        )}
      </div>
    </div>
  )
}
