import type { HostedDesk } from '@/lib/engine/host/hosted-desk'
import type { Surroundings } from '@/lib/engine/host/surroundings'
import type { AccountNews, RealAccount } from '@/lib/engine/real/real-account'
import { Gateway } from './gateway'

export function openGateway(hosted: HostedDesk, real: RealAccount, host: Surroundings): Gateway {
  const { venues, pace, leases } = host
  const { desk } = hosted
  const { venue } = real.account
  const tell = (...news: AccountNews[]): void =>
    hosted.guard(() => {
      desk.advance(Date.now())
      desk.command({ type: 'account', venue, news })
    })
  if (!venues.hasPassword) {
    tell({
      kind: 'problem',
      topic: 'password',
      problem: { code: 'SEC_NO_PASSWORD', detail: 'Set TOWER_PASSWORD, and restart the tower.' },
    })
  }
  const commit = (): Promise<boolean> => (hosted.canStore ? hosted.flush() : Promise.resolve(false))
  const stamp = hosted.meter.stamp.bind(hosted.meter)
  const fence = { maySend: () => leases.maySend && !hosted.lost.signal.aborted, mayBeat: () => host.mayBeat }
  const link = { desk, real, pace, tell, commit, stamp, ...fence, fault: (error: unknown) => hosted.fail(error) }
  return new Gateway(link, async () => (await venues.accounts(venue)).connect(real.account))
}
