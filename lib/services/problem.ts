import { STATUS_CODES } from 'node:http'
import type { ProblemView } from '@/lib/views/tower'

/** The body of an `application/problem+json` reply. */
export function viewProblem(status: number, code: string, detail: string): ProblemView {
  return { type: 'about:blank', title: STATUS_CODES[status] ?? '', status, code, detail }
}
