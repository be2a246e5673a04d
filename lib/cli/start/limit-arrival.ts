import type { IncomingMessage } from 'node:http'

const PATIENCE_MS = 300_000

/** Cuts off a body that is not in after five minutes. An upload may take longer, for as long as it keeps coming. */
export function limitArrival(request: IncomingMessage, isUpload: boolean): void {
  const { socket, headers } = request
  if (!headers['content-length'] && !headers['transfer-encoding']) return
  let seen = socket.bytesRead
  const timer = setInterval(() => {
    const isComing = isUpload && socket.bytesRead > seen
    seen = socket.bytesRead
    if (request.complete || !isComing) clearInterval(timer)
    if (!request.complete && !isComing) socket.destroy()
  }, PATIENCE_MS).unref()
  request.once('close', () => clearInterval(timer))
}
