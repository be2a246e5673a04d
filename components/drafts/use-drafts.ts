import {
  type UseMutationResult,
  type UseQueryResult,
  useMutation,
  useQuery,
  useQueryClient,
} from '@tanstack/react-query'
import { useEffect } from 'react'
import { read, readAll } from '@/components/api/client'
import type { ErrorPlace } from '@/components/api/query-client'
import { POLL_MS } from '@/components/lab/use-runs'
import { UNDER_WAY } from '@/lib/core/drafts'
import type { DraftSummaryView, DraftView } from '@/lib/views/drafts'

export const isUnderWay = ({ state }: Pick<DraftSummaryView, 'state'>): boolean => UNDER_WAY.includes(state)

export function draftPath(id: string): string {
  return `drafts/${encodeURIComponent(id)}`
}

export function useModelDrafts(): UseQueryResult<DraftSummaryView[]> {
  return useQuery({
    queryKey: ['drafts', 'list'],
    queryFn: () => readAll<DraftSummaryView>('drafts'),
    refetchInterval: ({ state }) => Boolean(state.data?.some(isUnderWay)) && 2 * POLL_MS,
  })
}

/** Read again and again while a version is under way. */
export function useModelDraft(id: string): UseQueryResult<DraftView> {
  const client = useQueryClient()
  const query = useQuery({
    queryKey: ['drafts', 'one', id],
    queryFn: () => read<DraftView>(draftPath(id)),
    refetchInterval: ({ state }) => !state.error && Boolean(state.data?.versions.some(isUnderWay)) && POLL_MS,
  })
  const lastState = query.data?.versions.at(-1)?.state
  // Each step may have cost something.
  useEffect(() => {
    if (lastState) void client.invalidateQueries({ queryKey: ['model'] })
  }, [client, lastState])
  return query
}

/** Stays pending until the page shows what it led to. A write that gives no draft has deleted it. */
export function useDraftWrite<Input = void>(
  send: (input: Input) => Promise<DraftView | undefined>,
  errors: ErrorPlace = 'toast',
): UseMutationResult<DraftView | undefined, Error, Input> {
  const client = useQueryClient()
  return useMutation({
    meta: { errors },
    mutationFn: send,
    onSuccess(draft) {
      if (draft) client.setQueryData(['drafts', 'one', draft.id], draft)
      return client.invalidateQueries({ queryKey: ['drafts', 'list'] })
    },
  })
}
