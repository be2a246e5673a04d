import type { HostedDesk } from '@/lib/engine/host/hosted-desk'
import type { VenueAccess } from '@/lib/engine/host/venue-access'
import type { AccountNews, RealAccount } from '@/lib/engine/real/real-account'
import { Gateway } from './gateway'
import type { Pace } from './pace'

export function openGateway(
  hosted: HostedDesk,
  real: RealAccount,
  { venues, pace }: { venues: VenueAccess; pace: Pace },
): Gateway {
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
  const link = { desk, real, pace, tell, commit, stamp, fault: (error: unknown) => hosted.fail(error) }
  return new Gateway(link, async () => (await venues.accounts(venue)).connect(real.account))
}
