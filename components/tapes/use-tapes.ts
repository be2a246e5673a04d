import { type UseQueryResult, useQuery, useQueryClient } from '@tanstack/react-query'
import { ApiError, apiUrl, read, refusal } from '@/components/api/client'
import { clockTime, countdown, day } from '@/components/format/time'
import { type ImportOptions, LARGEST_UPLOAD, UPLOAD_TOO_LARGE } from '@/lib/core/import-options'
import type { AddedTapeView, TapeListView } from '@/lib/views/tapes'

const KEY = ['tape-library']
const REFRESH_MS = 5000

export function useTapes(): UseQueryResult<TapeListView> {
  return useQuery({ queryKey: KEY, queryFn: () => read<TapeListView>('tapes'), refetchInterval: REFRESH_MS })
}

export function useRefreshTapes(): () => Promise<void> {
  const client = useQueryClient()
  return () => client.invalidateQueries({ queryKey: KEY })
}

export const tapePath = (id: string): string => `tapes/${encodeURIComponent(id)}`

interface Upload {
  file: File
  options: ImportOptions
  signal: AbortSignal
  /** Hears how much has been sent, from 0 to 1. */
  onProgress: (share: number) => void
}

/** Not by `fetch`, which tells nothing of an upload's progress. */
export function uploadTape({ file, options, signal, onProgress }: Upload): Promise<AddedTapeView> {
  if (file.size > LARGEST_UPLOAD) return Promise.reject(new ApiError(413, UPLOAD_TOO_LARGE))
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest()
    request.open('POST', apiUrl('tapes', { ...options, name: file.name }))
    request.responseType = 'json'
    request.setRequestHeader('Content-Type', 'application/octet-stream')
    request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total)
    request.onload = () =>
      request.status === 201 ? resolve(request.response) : reject(refusal(request.status, request.response ?? {}))
    request.onerror = () => reject(new ApiError(0, 'The file could not be sent. Check that the tower is running.'))
    request.onabort = () => reject(signal.reason)
    signal.addEventListener('abort', () => request.abort())
    request.send(file)
  })
}

/** `Apr 22, 2026, 10:05 · 3h 05m`. */
export function describeSpan({ from, to }: { from: number; to: number }): string {
  const length = to - from < 3_600_000 ? `${Math.max(1, Math.round((to - from) / 60_000))} min` : countdown(to - from)
  return `${day(from)}, ${new Date(from).getFullYear()}, ${clockTime(from).slice(0, 5)} · ${length}`
}
