import { get } from 'node:http'
import { buffer } from 'node:stream/consumers'

/** A GET, read to its end. Node's own client costs less than `fetch`, and shares the machine with the tower. */
export function download(url: string): Promise<{ status: number; body: Buffer }> {
  return new Promise((resolve, reject) => {
    get(url, (reply) => buffer(reply).then((body) => resolve({ status: reply.statusCode ?? 0, body }), reject)).on(
      'error',
      reject,
    )
  })
}

/** `series` is a metric's name after `oddstower_`, with its labels. */
export async function readMetric(origin: string, series: string): Promise<number> {
  const lines = (await download(`${origin}/api/metrics`)).body.toString().split('\n')
  const name = `oddstower_${series} `
  return Number(lines.find((line) => line.startsWith(name))?.slice(name.length))
}
