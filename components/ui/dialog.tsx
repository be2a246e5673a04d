import { clsx } from 'clsx'
import { X } from 'lucide-react'
import { Close, Content, Description, Overlay, Portal, Root, Title } from 'radix-ui/dialog'
import { type ReactNode, useState } from 'react'
import { Button } from './button'

const PLACES = {
  centre: 'inset-x-3 top-[8dvh] mx-auto max-h-[84dvh] max-w-lg animate-appear rounded-xl border',
  side: 'inset-y-0 right-0 w-full max-w-xl animate-slide sm:border-l',
  'wide side': 'inset-y-0 right-0 w-full max-w-4xl animate-slide sm:border-l',
}

interface DialogProps {
  title: string
  description: string
  place?: keyof typeof PLACES
  footer?: ReactNode
  onClose: () => void
  children: ReactNode
}

function focusItself(event: Event): void {
  event.preventDefault()
  if (event.target instanceof HTMLElement) event.target.focus()
}

/** Open for as long as it is mounted. */
export function Dialog({ title, description, place = 'centre', footer, onClose, children }: DialogProps): ReactNode {
  // Radix gives focus back only to a trigger of its own, and these open from rows and from the URL.
  const [opener] = useState(() => document.activeElement)
  return (
    <Root open onOpenChange={onClose}>
      <Portal>
        <Overlay className="fixed inset-0 z-40 animate-appear bg-scrim" />
        <Content
          // Radix would focus the first button, which may be Halt; a held Enter must not press it.
          onOpenAutoFocus={place === 'centre' ? undefined : focusItself}
          onCloseAutoFocus={() => opener instanceof HTMLElement && opener.focus({ preventScroll: true })}
          className={clsx('fixed z-40 flex flex-col border-edge bg-panel shadow-float outline-none', PLACES[place])}
        >
          <div className="border-b py-3.5 pr-14 pl-5">
            <Title className="text-base font-semibold wrap-anywhere">{title}</Title>
            <Description className="text-xs text-faint wrap-anywhere">{description}</Description>
          </div>
          {/* A side dialog may be long and hold only text, which the keyboard must be able to scroll. */}
          <div
            tabIndex={place === 'centre' ? undefined : 0}
            className="min-h-0 flex-1 overflow-y-auto px-5 py-4 -outline-offset-2"
          >
            {children}
          </div>
          {footer && <div className="flex justify-end gap-2 border-t px-5 py-3">{footer}</div>}
          <Close asChild>
            <Button tone="quiet" size="icon" aria-label="Close dialog" className="absolute top-3 right-3">
              <X />
            </Button>
          </Close>
        </Content>
      </Portal>
    </Root>
  )
}
