import type { Page } from '@playwright/test'
import { shortAddress } from '@/lib/core/access'
import { basic, PASSWORD, sendTo } from '../support/sign-in'
import { audit } from './audit'
import { card, expect, REFUSED, region, guardedTest as test, undo } from './fixtures'
import { connectWallet, injectWallet, signInWithWallet, WALLET_NAME } from './injected-wallet'
import { RUN } from './lab-fixtures'

async function enterPassword(page: Page, password: string) {
  await page.getByLabel('Password').fill(password)
  await page.keyboard.press('Enter')
}

const alert = (page: Page) => page.getByRole('main').getByRole('alert')

test('an operator signs in, manages wallets and keys, and signs out', async ({ page, guarded, allowedErrors }) => {
  allowedErrors.push(REFUSED)
  const reply = await page.goto(`${guarded.url}/settings?desk=demo`, { waitUntil: 'networkidle' })
  expect(reply?.headers()['content-security-policy']).toMatch(/script-src 'self' 'nonce-[^']+';/)
  await enterPassword(page, 'not it')
  await expect(alert(page)).toHaveText('The password is wrong.')
  await audit(page, 'sign-in')
  await enterPassword(page, PASSWORD)
  await expect(page).toHaveURL(/\/settings\?desk=demo$/)

  await page.getByRole('button', { name: 'List a wallet' }).click()
  await page.getByLabel('Address').fill('0x1234')
  await page.getByLabel('Label').fill('<b>Ada</b>')
  await page.keyboard.press('Enter')
  await expect(page.getByRole('dialog').getByRole('alert')).toHaveText('Address must be 0x and 40 hex digits')
  await page.getByLabel('Address').fill(`0x${'a'.repeat(40)}`)
  await page.keyboard.press('Enter')
  const ada = page.getByRole('listitem', { name: '<b>Ada</b>' })
  await ada.getByRole('button', { name: 'Remove' }).click()
  await expect(ada).toBeHidden()
  await undo(page, 'removed')
  await expect(ada).toContainText('Trader')

  await page.getByRole('button', { name: 'New key' }).click()
  await page.getByLabel('Name').fill('Grafana')
  await page.getByRole('button', { name: 'Make the key' }).click()
  const key = await page.getByRole('dialog').locator('code').innerText()
  const statusWithKey = async () => (await sendTo(guarded.url)('GET', '/fills', undefined, { 'X-API-Key': key })).status
  await page.getByRole('button', { name: 'Done' }).click()
  await expect(page.locator('body')).not.toContainText(key)
  expect(await statusWithKey()).toBe(200)
  await page.getByRole('listitem', { name: 'Grafana' }).getByRole('button', { name: 'Revoke' }).click()
  await page.getByRole('dialog').getByRole('button', { name: 'Revoke' }).click()
  await expect(page.getByRole('listitem', { name: 'Grafana' })).toContainText('Revoked')
  expect(await statusWithKey()).toBe(401)

  await expect(region(page, 'Audit log')).toContainText('Revoke key')
  await region(page, 'Audit log').getByRole('button', { name: 'Denied' }).click()
  await expect(region(page, 'Audit log')).toContainText('Wrong password')

  await connectWallet(page, 'Practice wallet')
  for (const width of [390, 768, 1024, 1280]) {
    await page.setViewportSize({ width, height: 800 })
    await expect(page.getByRole('link', { name: 'Settings' })).toBeInViewport({ ratio: 0.99 })
  }

  await page.getByRole('button', { name: 'Signed in as operator' }).click()
  await page.getByRole('button', { name: 'Sign out' }).click()
  await expect(page.getByRole('heading', { name: 'Sign in to Oddstower' })).toBeVisible()
})

test('a trader connects a wallet, signs in once listed, and is out when removed', async ({
  page,
  guarded,
  allowedErrors,
}) => {
  allowedErrors.push(REFUSED)
  const send = sendTo(guarded.url)
  const wallet = await injectWallet(page)
  await page.goto(guarded.url, { waitUntil: 'networkidle' })
  await page.getByRole('button', { name: 'Connect a wallet' }).click()
  await expect(page.getByRole('button', { name: WALLET_NAME })).toBeVisible()
  await expect(page.getByRole('button', { name: 'Practice wallet' })).toBeHidden()
  await page.getByRole('button', { name: WALLET_NAME }).click()
  const signIn = page.getByRole('button', { name: `Sign in as ${shortAddress(wallet.address)}` })

  wallet.declineNext(/personal_sign/)
  await signIn.click()
  await expect(alert(page)).toContainText('You declined')
  await signIn.click()
  await expect(alert(page)).toContainText('Ask the operator')
  await send('POST', '/wallets', { address: wallet.address, role: 'trader' }, basic())
  await signIn.click()

  await expect(region(page, 'Your portfolio')).toContainText('You have placed no order')
  await audit(page, 'a trader’s portfolio')
  await expect(page.getByRole('button', { name: `Wallet ${shortAddress(wallet.address)}` })).toBeVisible()
  await expect(page.getByRole('button', { name: 'Halt' })).toBeHidden()
  await page.getByRole('link', { name: 'Settings' }).click()
  await expect(region(page, 'Desks').getByRole('button')).toHaveText(['Open'])
  await expect(region(page, 'Risk limits')).toBeHidden()
  await expect(page.getByRole('link', { name: 'Lab', exact: true })).toBeHidden()

  await send('DELETE', `/wallets/${wallet.address}`, undefined, basic())
  await expect(page).toHaveURL(/\/sign-in\?next=%2Fsettings/)
})

test('a viewer sees the tower, and has no working control', async ({ page, guarded }) => {
  const wallet = await injectWallet(page)
  await sendTo(guarded.url)('POST', '/wallets', { address: wallet.address, role: 'viewer' }, basic())
  await signInWithWallet(page, guarded.url)
  await expect(page.getByRole('table', { name: 'Trades' })).toBeVisible()
  await expect(card(page, 'Momentum').getByRole('switch')).toBeDisabled()
  await expect(page.getByRole('button', { name: /^(Halt|Close|Cancel|Paper trade.*)$/, disabled: false })).toHaveCount(
    0,
  )

  await page.getByRole('link', { name: 'Settings' }).click()
  await expect(region(page, 'Risk limits').getByRole('textbox').first()).toBeDisabled()
  await expect(page.getByRole('main').getByRole('button', { disabled: false })).toHaveText(['Open'])
})

test('a viewer reads the lab’s reports, and can start, change and apply nothing', async ({ page, guarded }) => {
  test.setTimeout(2 * RUN.timeout)
  const send = sendTo(guarded.url)
  const wallet = await injectWallet(page)
  await send('POST', '/wallets', { address: wallet.address, role: 'viewer' }, basic())
  await send('POST', '/lab/tests', { strategy: 'momentum', params: { threshold: 1 }, hours: 1 }, basic())
  await signInWithWallet(page, guarded.url)
  await expect(page.getByRole('table', { name: 'Trades' })).toBeVisible()
  await page.getByRole('link', { name: 'Lab', exact: true }).click()
  await region(page, 'Saved runs').getByRole('link').first().click()
  await expect(region(page, 'Result after fees')).toBeVisible(RUN)
  await expect(page.getByRole('main').locator('header').locator('a, button')).toHaveText(['Export'])
  await page.getByRole('link', { name: 'Runs', exact: true }).click()
  await expect(region(page, 'Saved runs')).toBeVisible()
  await expect(region(page, 'New run')).toBeHidden()
})
