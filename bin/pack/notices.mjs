import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { filesUnder, inRoot } from '../setup/project.mjs'

const IMPORTED = /(?:from |import\(?\s?)['"]((?:@[\w.-]+\/)?[\w.-]+)['"/]/g

const read = (/** @type {string} */ path) => readFileSync(inRoot(path), 'utf8')

/** @returns {string[]} The folders of the packages that the sources import, and of those that they need in turn. */
function importedPackages() {
  /** @type {Record<string, { dependencies?: object }>} */
  const locked = JSON.parse(read('package-lock.json')).packages
  /** @type {(name: string, from: string) => string} */
  const resolve = (name, from) => {
    const folder = `${from}node_modules/${name}`
    return folder in locked || from === '' ? folder : resolve(name, from.slice(0, from.lastIndexOf('node_modules/')))
  }
  const sources = ['app', 'components', 'db', 'lib'].flatMap(filesUnder).map(read)
  const found = new Set(
    sources.flatMap((text) => [...text.matchAll(IMPORTED)].map(([, name = '']) => resolve(name, ''))),
  )
  for (const folder of found) {
    for (const name of Object.keys(locked[folder]?.dependencies ?? {})) found.add(resolve(name, `${folder}/`))
  }
  return [...found].filter((folder) => folder in locked && existsSync(inRoot(folder))).sort()
}

/**
 * The built pages and bundles hold other people's code and fonts, whose licences ask to travel with them.
 * @returns {string}
 */
export function licenceNotices() {
  /** @type {Map<string, string[]>} */
  const holders = new Map()
  for (const folder of importedPackages()) {
    const { name, version, license } = JSON.parse(read(`${folder}/package.json`))
    const files = readdirSync(inRoot(folder)).filter((file) => /^(licen[cs]e|notice)/i.test(file))
    const texts = files.flatMap((file) => filesUnder(`${folder}/${file}`)).map(read)
    const text = texts.join('\n').trim() || `Licence: ${license}`
    holders.set(text, [...(holders.get(text) ?? []), `${name} ${version}`])
  }
  const notices = [...holders].map(([text, names]) => `${names.join(', ')}\n\n${text}\n`)
  return ['The built pages and bundles may hold parts of these packages.\n', ...notices].join(`\n${'-'.repeat(80)}\n`)
}
