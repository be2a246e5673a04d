import { z } from 'zod'
import { page, paging, whole } from '@/app/api/_http/fields'
import { type Route, route } from '@/app/api/_http/route'
import { DRAFT_LIMITS } from '@/lib/core/drafts'
import { USUAL_HOURS } from '@/lib/services/drafts/backtest'
import * as drafts from '@/lib/services/drafts/drafts'
import { draftSummaryView, draftView } from '@/lib/views/drafts'

const words = z.string().trim().min(1).max(DRAFT_LIMITS.requestChars)
const version = whole(1, DRAFT_LIMITS.versions)

// Like the code of saved strategies, drafts are for operators alone.
export const DRAFT_ROUTES: readonly Route[] = [
  route({
    method: 'GET',
    path: '/drafts',
    name: 'listDrafts',
    summary: 'Strategies that the language model has drafted',
    access: 'operate',
    query: paging,
    reply: page(draftSummaryView),
    handle: ({ query }) => drafts.listDrafts(query),
  }),
  route({
    method: 'POST',
    path: '/drafts',
    name: 'createDraft',
    summary: 'Have a strategy drafted from plain English, and backtested on the desk’s recording',
    status: 201,
    body: z.strictObject({ description: words }),
    reply: draftView,
    handle: ({ desk, actor, body }) => drafts.createDraft({ desk, actor }, body.description),
  }),
  route({
    method: 'GET',
    path: '/drafts/{id}',
    name: 'getDraft',
    summary: 'A draft, with each of its versions',
    access: 'operate',
    reply: draftView,
    handle: ({ id }) => drafts.getDraft(id),
  }),
  route({
    method: 'DELETE',
    path: '/drafts/{id}',
    name: 'deleteDraft',
    summary: 'Delete a draft and its backtests. A strategy that was saved from it stays',
    status: 204,
    handle: ({ id }) => drafts.deleteDraft(id),
  }),
  route({
    method: 'POST',
    path: '/drafts/{id}/versions',
    name: 'refineDraft',
    summary: 'Ask for a change',
    status: 201,
    body: z.strictObject({
      request: words,
      from: version
        .nullish()
        .meta({ description: 'The version to change. Default: the last that has code. Null starts afresh' }),
    }),
    reply: draftView,
    handle: ({ id, desk, actor, body }) => drafts.refineDraft({ desk, actor }, id, body),
  }),
  route({
    method: 'POST',
    path: '/drafts/{id}/backtest',
    name: 'backtestDraft',
    summary: 'Backtest a version again, on the desk’s last recorded hours',
    body: z.strictObject({ version, hours: z.number().min(0.01).max(8784).default(USUAL_HOURS) }),
    reply: draftView,
    handle: ({ id, desk, actor, body }) => drafts.backtestDraft({ desk, actor }, id, body),
  }),
  route({
    method: 'POST',
    path: '/drafts/{id}/stop',
    name: 'stopDraft',
    summary: 'Stop the model’s writing',
    reply: draftView,
    handle: ({ id, actor }) => drafts.stopDraft(id, actor),
  }),
]
