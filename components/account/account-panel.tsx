'use client'

import type { ReactNode } from 'react'
import { useMay } from '@/components/access/use-may'
import { useDeskCommand } from '@/components/desk/use-desk-command'
import { useDeskClock, useTower } from '@/components/desk/use-tower'
import { decimal, dollars } from '@/components/format/numbers'
import { age } from '@/components/format/time'
import { Badge } from '@/components/ui/badge'
import { Button } from '@/components/ui/button'
import { Panel } from '@/components/ui/panel'
import { Scroller } from '@/components/ui/scroller'
import { Stat } from '@/components/ui/stat'
import { shortAddress } from '@/lib/core/access'
import { type SignatureType, WALLET_NAMES } from '@/lib/core/account'
import { venueName } from '@/lib/core/venues'
import type { AccountView, VenueView } from '@/lib/views/account'
import type { PurseView } from '@/lib/views/live'

function List({
  title,
  lines,
}: {
  title: string
  lines: readonly (readonly [key: string, what: string, where: string])[]
}): ReactNode {
  if (lines.length === 0) return null
  return (
    <div className="border-t px-3.5 py-2.5">
      <h3 className="caption mb-1">{title}</h3>
      <Scroller className="max-h-32">
        <ul className="leading-6">
          {lines.map(([key, what, where]) => (
            <li key={key} className="truncate">
              <span className="mr-2 font-medium">{what}</span>
              <span className="text-xs text-faint">{where}</span>
            </li>
          ))}
        </ul>
      </Scroller>
    </div>
  )
}

function PurseStats({ purse }: { purse: PurseView }): ReactNode {
  return (
    <>
      <Stat label="Desk’s cash">{dollars(purse.cash)}</Stat>
      <Stat label="Reserved">{dollars(purse.reserved)}</Stat>
      <Stat label="In positions">{dollars(purse.positions)}</Stat>
    </>
  )
}

const KEY_HOLDERS = { server: 'Server’s key', wallet: 'Browser wallet', delegated: 'Signed by the venue for' }

interface AccountProps {
  account: AccountView
  venue: VenueView
  purse: PurseView
}

/** One of a real desk's accounts, as its venue last stated it. */
function AccountPanel({ account, venue, purse }: AccountProps): ReactNode {
  const name = venueName(account.venue)
  const now = useDeskClock()
  const { halt: mayCheck } = useMay()
  const check = useDeskCommand('POST', 'reconciliation', () => `Comparing with ${name}`)
  const { funder, signer, signatureType, signing } = account
  const checked = venue.checkedAt === null ? 'Not compared yet' : `Compared ${age(now - venue.checkedAt)} ago`
  const actions = (
    <>
      <span className="text-xs text-faint">{checked}</span>
      {mayCheck && (
        <Button size="small" onClick={() => check.mutate()}>
          Compare now
        </Button>
      )}
    </>
  )
  return (
    <Panel
      title={`${name} account`}
      beside={account.practice && <Badge tone="accent">Demo money</Badge>}
      actions={actions}
    >
      <div className="flex flex-wrap gap-x-8 gap-y-2 px-3.5 py-2.5">
        <Stat label={signatureType === null ? 'Account' : WALLET_NAMES[signatureType as SignatureType]} hint={funder}>
          {signer ? shortAddress(funder) : <span className="max-w-56 truncate">{funder}</span>}
        </Stat>
        {signer && (
          <Stat label={KEY_HOLDERS[signing]} hint={signer}>
            {shortAddress(signer)}
          </Stat>
        )}
        <PurseStats purse={purse} />
        <Stat label={signer ? 'Cash on chain' : `Cash at ${name}`}>
          {venue.cash === null ? '–' : dollars(venue.cash)}
        </Stat>
      </div>
      <List
        title="Being turned into cash"
        lines={venue.chores.map(({ kind, shares, question, sent }, index) => [
          String(index),
          `${kind === 'merge' ? 'Merge' : 'Claim'} of ${decimal(shares)}, ${sent ? 'sent' : 'waiting'}`,
          question,
        ])}
      />
      <List
        title="Not this desk’s, and left alone"
        lines={venue.otherHoldings.map(({ assetId, shares, outcome, question }) => [
          assetId,
          `${decimal(shares)} ${outcome}`,
          question,
        ])}
      />
    </Panel>
  )
}

/** Cash by venue: a real desk's accounts, or the parts of a paper desk that trades at several. */
export function AccountPanels(): ReactNode {
  const { accounts, venues, purses } = useTower(({ desk, venues }) => ({
    accounts: desk.accounts,
    venues,
    purses: desk.byVenue,
  }))
  if (accounts.length > 0)
    return accounts.map((account) => {
      const venue = venues.find((one) => one.venue === account.venue)
      const purse = purses.find((one) => one.venue === account.venue)
      return venue && purse && <AccountPanel key={account.venue} account={account} venue={venue} purse={purse} />
    })
  if (purses.length < 2) return null
  return (
    <Panel
      title="Cash by venue"
      actions={<span className="truncate text-xs text-faint">Paper cash moves where it is needed</span>}
    >
      <ul className="flex flex-wrap gap-x-16 gap-y-3 px-3.5 py-2.5">
        {purses.map((purse) => (
          <li
            key={purse.venue}
            aria-label={venueName(purse.venue)}
            className="flex flex-wrap items-end gap-x-6 gap-y-1"
          >
            <span className="w-full text-base font-medium text-soft sm:w-auto">{venueName(purse.venue)}</span>
            <PurseStats purse={purse} />
          </li>
        ))}
      </ul>
    </Panel>
  )
}
