import { type ReactNode, useState } from 'react'
import { useMay } from '@/components/access/use-may'
import { useConfig, useEditConfig } from '@/components/config/use-config'
import { useTower } from '@/components/desk/use-tower'
import { Button } from '@/components/ui/button'
import { Caution } from '@/components/ui/caution'
import { Dialog } from '@/components/ui/dialog'
import { Pending } from '@/components/ui/empty'
import { counted } from '@/lib/core/words'
import type { LabSettingsView } from '@/lib/views/lab'
import { isSimulated } from '@/lib/views/lab-settings'
import { ChangeList } from './change-list'
import { type ChangeKind, deskChanges, patchOf } from './desk-changes'

const KINDS: readonly [ChangeKind, string][] = [
  ['params', 'Parameters'],
  ['risk', 'Risk limits'],
  ['switches', 'Run only the strategies that were tested'],
]

export function RealMoneyCaution({ simulated }: { simulated?: boolean }): ReactNode {
  const { name, execution } = useTower(({ desk }) => ({ name: desk.name, execution: desk.execution }))
  if (execution !== 'real') return null
  return (
    <Caution>
      <strong className="font-semibold text-warn">“{name}” trades real money,</strong> and will do so with these
      settings at once. {simulated ? 'They were tested on made-up markets.' : 'A result on past markets is no promise.'}
    </Caution>
  )
}

interface ApplyProps {
  settings: LabSettingsView
  /** Where they come from. */
  source: string
}

/** Shows what a run's settings would change on the desk, and applies the parts that are ticked. */
export function ApplyDialog({ settings, source, onClose }: ApplyProps & { onClose: () => void }): ReactNode {
  const { name, real } = useTower(({ desk }) => ({ name: desk.name, real: desk.execution === 'real' }))
  const { data: config, error: unread, refetch } = useConfig()
  const { mutate, isPending, error } = useEditConfig('inline')
  // With real money, a limit moves only for someone who asks for that.
  const [ticked, setTicked] = useState({ params: true, risk: !real, switches: false })
  const all = config && deskChanges(config, settings)
  const changes = KINDS.flatMap(([kind]) => (all && ticked[kind] ? all[kind] : []))
  const missing = Object.keys(settings.strategies).filter((id) => config && !config.strategies[id])

  function apply(): void {
    const message = `${counted(changes.length, 'change')} applied to ${name}`
    mutate(
      { patch: patchOf(changes, 'after'), undo: patchOf(changes, 'before'), ifVersion: config?.version, message },
      { onSuccess: onClose, onError: () => void refetch() },
    )
  }

  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button tone={real ? 'warn' : 'primary'} disabled={changes.length === 0 || isPending} onClick={apply}>
        Apply {changes.length > 0 && counted(changes.length, 'change')}
        {real && ' with real money'}
      </Button>
    </>
  )
  return (
    <Dialog title={`Apply to “${name}”`} description={source} footer={footer} onClose={onClose}>
      <div className="space-y-4">
        <RealMoneyCaution simulated={isSimulated(settings)} />
        {!all && <Pending error={unread} />}
        {all && all.params.length + all.risk.length === 0 && (
          <p className="text-soft">The desk already has these parameters and limits.</p>
        )}
        {all &&
          KINDS.filter(([kind]) => all[kind].length > 0).map(([kind, label]) => (
            <div key={kind}>
              <label className="mb-1.5 flex w-fit cursor-pointer items-center gap-2 font-medium">
                <input
                  type="checkbox"
                  className="size-3.5 accent-accent"
                  checked={ticked[kind]}
                  onChange={({ target }) => setTicked({ ...ticked, [kind]: target.checked })}
                />
                {label}
              </label>
              <div className={ticked[kind] ? 'pl-5.5' : 'pl-5.5 dimmed'}>
                <ChangeList changes={all[kind]} />
              </div>
            </div>
          ))}
        {missing.length > 0 && <Caution>The desk has no strategy {missing.join(' or ')}, so that is left out.</Caution>}
        {error && <Caution>{error.message}</Caution>}
      </div>
    </Dialog>
  )
}

export function ApplyButton({ size, ...props }: ApplyProps & { size?: 'small' }): ReactNode {
  const [open, setOpen] = useState(false)
  if (!useMay().operate) return null
  return (
    <>
      <Button size={size} onClick={() => setOpen(true)}>
        Apply to desk
      </Button>
      {open && <ApplyDialog {...props} onClose={() => setOpen(false)} />}
    </>
  )
}
