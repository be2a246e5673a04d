import { type Incident, type NewAlert, stakesOf } from '@/lib/core/alert'
import type { DeskView } from '@/lib/views/tower'

export type AlertedDesk = Pick<DeskView, 'id' | 'name' | 'execution' | 'data'>

/** Null is the tower itself. Of a desk that no engine runs at present, only the id is known. */
export function alertOf(desk: AlertedDesk | Pick<DeskView, 'id'> | null, at: number, incident: Incident): NewAlert {
  const { name, kind, severity, title, body, link } = incident
  if (!desk) return { key: `tower ${name}`, at, kind, severity, title, body, link, desk: null, stakes: null }
  return {
    key: `desk ${desk.id} ${name}`,
    at,
    kind,
    severity,
    desk: desk.id,
    stakes: 'execution' in desk ? stakesOf(desk.execution, desk.data) : null,
    title,
    body,
    link: link && `${link}${link.includes('?') ? '&' : '?'}desk=${encodeURIComponent(desk.id)}`,
  }
}
