import { createWalletClient, formatEther, http, parseEther, parseUnits, zeroAddress } from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { base as baseChain } from 'viem/chains'
import { FEE_HOOK, startUniswapChain, type UniswapChain, WALLET_KEY } from '../fakes/uniswap/chain'
import { EMPTY_DEMO, startTower, type Tower } from '../support/tower'
import { audit } from './audit'
import { test as base, card, expect, region } from './fixtures'
import { connectWallet, injectWallet, WALLET_NAME } from './injected-wallet'

const test = base.extend<object, { world: { chain: UniswapChain; tower: Tower } }>({
  world: [
    async ({ browser: _ }, use) => {
      const chain = await startUniswapChain(baseChain.id)
      const tower = await startTower({ env: { ...EMPTY_DEMO, ...chain.env } })
      await use({ chain, tower })
      await tower.stop()
      await chain.stop()
    },
    { scope: 'worker', timeout: 600_000 },
  ],
})

test('an operator swaps from the page, then opens and closes a position', async ({ page, world }) => {
  const { chain, tower } = world
  const { usdc } = chain.addresses
  const sender = createWalletClient({
    account: privateKeyToAccount(WALLET_KEY),
    chain: baseChain,
    transport: http(chain.url),
  })
  const hashes = []
  const wallet = await injectWallet(page, WALLET_KEY, async ({ chainId, to, data, value }) => {
    expect(chainId).toBe(baseChain.id)
    hashes.push(await sender.sendTransaction({ to, data, value }))
    return hashes.at(-1)
  })
  const dialog = (name: string) => page.getByRole('dialog', { name })
  const press = (within, name: string | RegExp) => within.getByRole('button', { name, exact: true }).click()
  const receipt = (within) => within.getByRole('list', { name: 'From the receipt' })

  await page.goto(`${tower.url}/treasury?desk=demo&tab=uniswap`)
  await connectWallet(page, 'Practice wallet')
  await expect(page.getByText('This desk is on paper, but Uniswap is not.')).toBeVisible()
  expect(chain.node.requests).toEqual([])
  await press(region(page, 'Choose a chain'), /^Base/)

  const form = region(page, 'Swap')
  await expect(form.getByRole('button', { name: 'Token to receive: USDC' })).toBeVisible()
  await press(form, 'Connect a wallet of your own')
  await press(dialog('Connect a wallet'), new RegExp(WALLET_NAME))
  await form.getByLabel('You pay').fill('1')
  await press(region(page, 'Pools'), 'Find by key')
  await dialog('Find a pool by its key').getByLabel('Hook', { exact: true }).fill(FEE_HOOK)
  await page.keyboard.press('Enter')
  await expect(region(page, 'Unknown hook')).toContainText('Can take part of a swap’s output')
  await expect(form.getByRole('button', { name: 'Accept the hook to go on' })).toBeDisabled()
  await press(region(page, 'Pools'), 'Usual pools')
  await expect(region(page, 'Unknown hook')).toBeHidden()

  await press(form, 'Flip the tokens')
  await form.getByLabel('You pay').fill('2500')
  await expect(form).toContainText(/Least you receive0\.993509 ETHPrice impact0\.1%/)
  await audit(page, 'a swap')
  await press(form, 'Review the swap')

  const swap = dialog('Swap USDC for ETH')
  await expect(swap).toContainText('It will first ask to switch to Base')
  wallet.declineNext(/sendTransaction/)
  await press(swap, 'Sign 3 steps in your wallet')
  await expect(swap).toContainText('You declined in your wallet')
  await wallet.changeAccount()
  await expect(swap.getByRole('button', { name: /^Sign/ })).toBeDisabled()
  await wallet.changeAccount(WALLET_KEY)

  await chain.client.setAutomine(false)
  await press(swap, 'Sign 3 steps in your wallet')
  await expect(swap).toContainText('Waiting for a block')
  await page.reload()
  await expect(swap).toContainText('Waiting for a block')
  await chain.client.mine({ blocks: 1 })
  await chain.client.setAutomine(true)
  await press(swap, 'Sign 2 steps in your wallet')
  await expect(receipt(swap)).toHaveText(/You paid2,500 USDCYou received0\.998501 ETH/)
  await expect(swap.getByRole('link').last()).toHaveAttribute('href', `https://basescan.org/tx/${hashes[2]}`)

  // 2,500 less the 0.05% fee, into 2,500,000 USDC against 1,000 ETH.
  const bought = (parseEther('1000') * 2_498_750_000n) / (2_500_000_000_000n + 2_498_750_000n)
  const receipts = await Promise.all(hashes.map(chain.mined))
  const gas = receipts.reduce(
    (sum, { gasUsed, effectiveGasPrice }) => sum + BigInt(gasUsed) * BigInt(effectiveGasPrice),
    0n,
  )
  const gained = (await chain.balanceOf(zeroAddress)) + gas - parseEther('100')
  expect(Math.abs(Number(gained - bought))).toBeLessThan(10)
  await expect(receipt(swap).getByTitle(`${formatEther(gained)} ETH`)).toBeVisible()
  expect([hashes.length, await chain.balanceOf(usdc)]).toEqual([3, parseUnits('97500', 6)])
  await press(swap, 'Done')

  await press(region(page, 'Pools'), 'Add liquidity to the 0.05% pool')
  const adding = dialog('Add liquidity to ETH/USDC')
  await adding.getByRole('textbox', { name: 'Lowest price' }).fill('2000')
  await page.keyboard.press('Enter')
  const handle = adding.getByRole('slider', { name: 'Highest price' })
  const upper = async () => Number(await handle.getAttribute('aria-valuenow'))
  const preset = await upper()
  await handle.press('ArrowRight')
  await expect.poll(upper).toBe(preset + 10)
  await handle.dragTo(handle, { targetPosition: { x: 60, y: 50 }, force: true })
  await expect.poll(upper).toBeGreaterThan(preset + 10)
  const tickUpper = await upper()
  await adding.getByLabel('ETH to deposit').fill('1')
  await audit(page, 'adding liquidity')
  await press(adding, 'Review')
  const opening = dialog('Open a position in ETH/USDC')
  await press(opening, /^Sign/)
  await expect(receipt(opening)).toContainText('You paid1 ETH')
  await press(opening, 'Done')

  const position = card(page, 'Position 1')
  await expect(position).toContainText('In range')
  const { data } = await (await fetch(`${tower.url}/api/uniswap/positions?desk=demo`)).json()
  expect(data).toMatchObject([{ tickLower: -200_310, tickUpper }])
  expect(await chain.balanceOf(usdc)).toBeLessThan(parseUnits('95000', 6))
  await page.setViewportSize({ width: 390, height: 844 })
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390)

  await press(position, 'Close')
  const closing = dialog('Close position #1')
  await press(closing, 'Sign in your wallet')
  await expect(receipt(closing)).toContainText('You received0.999999 ETH')
  // The pool rounds a deposit up and a withdrawal down.
  expect(await chain.balanceOf(usdc)).toBe(parseUnits('97500', 6) - 1n)
  await press(closing, 'Done')
  await expect(region(page, 'Liquidity positions')).toContainText('No open position on Base')
  expect(chain.node.violations).toEqual([])
})
