import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

const SERVED = /^(BUILD_ID$|[^/]+\.json$|server\/|static\/)/
const LEFT_OUT = /\.(map|nft\.json)$|^server\/(edge|route-cache)\//
const TEXT = /\.(js|json)$/

/** @type {(path: string) => Record<string, Record<string, string>>} */
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'))

/**
 * Next draws keys for draft mode and server actions into each build. The tower uses neither, and a key that every
 * installation shares must not pass for a secret.
 * @param {string} build
 * @returns {[string, string][]}
 */
function blankKeys(build) {
  const { node, encryptionKey } = readJson(join(build, 'server/server-reference-manifest.json'))
  if (Object.keys(node ?? {}).length > 0) {
    throw new Error('Cannot pack pages that have server actions: every installation would share their key.')
  }
  const drafts = Object.values(readJson(join(build, 'prerender-manifest.json')).preview ?? {})
  return [
    [String(encryptionKey), Buffer.alloc(32).toString('base64')],
    ...drafts.map((key) => /** @type {[string, string]} */ ([key, '0'.repeat(key.length)])),
  ]
}

/**
 * The pages reach a package that Next does not bundle through a link named PACKAGE-HASH, and npm packs no links.
 * @param {string} root
 * @returns {[string, string][]}
 */
function plainPackageNames(root) {
  const links = join(root, '.next/node_modules')
  const { dependencies = {} } = readJson(join(root, 'package.json'))
  return (existsSync(links) ? readdirSync(links) : [])
    .flatMap((name) => (name.startsWith('@') ? readdirSync(join(links, name)).map((end) => `${name}/${end}`) : [name]))
    .map((link) => {
      const name = link.replace(/-[\da-f]+$/, '')
      if (name in dependencies) return [link, name]
      throw new Error(`Cannot pack the pages: they load ${name} when they run, and it is not in "dependencies".`)
    })
}

/**
 * Copies the part of `.next` that a server reads, with nothing in it that is private to this build or its machine.
 * @param {string} root
 * @param {string} target
 * @returns {void}
 */
export function copyPages(root, target) {
  const build = join(root, '.next')
  const replacements = [...blankKeys(build), ...plainPackageNames(root)]
  for (const file of readdirSync(build, { recursive: true, encoding: 'utf8' })) {
    const [from, to] = [join(build, file), join(target, '.next', file)]
    if (!SERVED.test(file) || LEFT_OUT.test(file) || !statSync(from).isFile()) continue
    mkdirSync(dirname(to), { recursive: true })
    if (!TEXT.test(file)) {
      writeFileSync(to, readFileSync(from))
      continue
    }
    let text = readFileSync(from, 'utf8')
    for (const [found, replacement] of replacements) text = text.replaceAll(found, replacement)
    if (file === 'required-server-files.json') text = text.replaceAll(JSON.stringify(root), '"."')
    writeFileSync(to, text)
  }
}
