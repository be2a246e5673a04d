import { type FieldProblem, HTTP_STATUSES, TowerError } from '@/lib/core/errors'
import { Denied } from '@/lib/services/access/denied'
import { log } from '@/lib/services/log'
import { viewProblem } from '@/lib/services/problem'

export const BODY_TOO_LARGE = 'BODY_TOO_LARGE'

export function problem(status: number, code: string, detail: string, errors: readonly FieldProblem[] = []): Response {
  const view = viewProblem(status, code, detail)
  const headers = { 'Content-Type': 'application/problem+json', ...(status === 503 && { 'Retry-After': '2' }) }
  return Response.json(errors.length > 0 ? { ...view, errors } : view, { status, headers })
}

export function problemOf(error: unknown): Response {
  if (error instanceof Denied) {
    const response = problem(error.status, error.code, error.message)
    if (error.retryAfterSeconds) response.headers.set('Retry-After', String(error.retryAfterSeconds))
    return response
  }
  if (error instanceof TowerError) {
    return problem(
      error.code === BODY_TOO_LARGE ? 413 : HTTP_STATUSES[error.kind],
      error.code,
      error.message,
      error.problems,
    )
  }
  log('A request met a fault', { level: 'error', error })
  return problem(500, 'INTERNAL_ERROR', 'The tower met a fault of its own. Its log has the details.')
}
