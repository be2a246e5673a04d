/**
 * Sends `pieces` no faster than the reader takes them. The first is awaited here, so that a failure to start is an
 * ordinary problem reply. A later one breaks the connection: a cut-off export must not look whole.
 */
export async function streamText(
  pieces: AsyncGenerator<string | Uint8Array>,
  headers: Record<string, string>,
  signal: AbortSignal,
): Promise<Response> {
  const encoder = new TextEncoder()
  let first: IteratorResult<string | Uint8Array> | null = await pieces.next()
  const release = (): void => void pieces.return(undefined)
  if (signal.aborted) release()
  signal.addEventListener('abort', release)
  const source: UnderlyingDefaultSource<Uint8Array> = {
    async pull(controller) {
      const piece = first ?? (await pieces.next())
      first = null
      if (piece.done) controller.close()
      else controller.enqueue(typeof piece.value === 'string' ? encoder.encode(piece.value) : piece.value)
    },
    cancel: release,
  }
  return new Response(new ReadableStream(source, { highWaterMark: 0 }), { headers })
}

/** For an export in CSV or JSON. */
export function downloadHeaders(file: string): Record<string, string> {
  const type = file.endsWith('.csv') ? 'text/csv; charset=utf-8' : 'application/json'
  return { 'Content-Type': type, 'Content-Disposition': `attachment; filename="${file}"` }
}
