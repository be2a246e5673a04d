export type ErrorKind =
  'invalid' | 'forbidden' | 'not-found' | 'conflict' | 'gone' | 'stale-version' | 'refused' | 'unavailable'

export const HTTP_STATUSES: Readonly<Record<ErrorKind, number>> = {
  invalid: 400,
  forbidden: 403,
  'not-found': 404,
  conflict: 409,
  gone: 410,
  'stale-version': 412,
  refused: 422,
  unavailable: 503,
}

export interface FieldProblem {
  /** Such as `strategies.momentum.params.budget`. */
  readonly path: string
  readonly message: string
}

/** A failure that the user can act on. Its message is one line, names the cause, and is safe to show. */
export class TowerError extends Error {
  override readonly name = 'TowerError'

  constructor(
    readonly kind: ErrorKind,
    /** Stable, for programs: a reason code, or a word such as `INVALID_CONFIG`. */
    readonly code: string,
    message: string,
    readonly problems: readonly FieldProblem[] = [],
  ) {
    super(message)
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** Shows outside text in a message: on one line, and cut short. */
export function quote(value: unknown): string {
  const text = JSON.stringify(value) ?? 'nothing'
  return text.length > 80 ? `${text.slice(0, 77)}…` : text
}

export function deskNotFound(id: string): TowerError {
  return new TowerError('not-found', 'DESK_NOT_FOUND', `There is no desk ${quote(id)}.`)
}
