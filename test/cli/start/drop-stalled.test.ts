import { once } from 'node:events'
import { createServer, get } from 'node:http'
import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import { expect, onTestFinished, test } from 'vitest'
import { dropIfStalled } from '@/lib/cli/start/drop-stalled'
import { listen } from '@/test/support/ports'

async function serve() {
  const server = createServer((request, response) => dropIfStalled(request, response, 20))
  onTestFinished(() => server.close().closeAllConnections())
  return { port: await listen(server), asked: once(server, 'request') }
}

test('a stream whose reader takes nothing is cut off', async () => {
  const { port, asked } = await serve()
  const reader = connect(port, '127.0.0.1').pause()
  onTestFinished(() => void reader.destroy())
  reader.on('error', () => {}).write('GET /api/stream?desk=demo HTTP/1.1\r\nHost: localhost\r\n\r\n')
  const [, response] = await asked
  response.write(Buffer.alloc(32_000_000))
  await once(response, 'close')
  expect(response.writableFinished).toBe(false)
})

test('a stream that has nothing to send is left open', async () => {
  const { port, asked } = await serve()
  const replied = once(get(`http://127.0.0.1:${port}/api/stream`), 'response')
  const [, response] = await asked
  await once(response, 'timeout')
  response.end('at last')
  expect(await text((await replied)[0])).toBe('at last')
})
