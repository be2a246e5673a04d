import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT } from '@/test/support/tower'
import { allOf, filesIn, PAGES, read } from './manual'

const withoutExamples = (page: string) => read(page).replace(/^ *```.*?^ *```/gms, '')

/** As GitHub makes them. */
function anchorsOf(page: string): string[] {
  return allOf(/^#+ (.*)$/gm, withoutExamples(page)).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  )
}

/** Each from the checkout's root, with its anchor. */
function linksOf(page: string): string[] {
  return allOf(/\]\(([^)\s]+)\)/g, withoutExamples(page))
    .filter((link) => !/^https?:/.test(link))
    .map((link) => (link.startsWith('#') ? page + link : join(dirname(page), link)))
}

function resolves(link: string): boolean {
  const [path, anchor] = link.split('#')
  return existsSync(join(ROOT, path)) && (anchor === undefined || anchorsOf(path).includes(anchor))
}

function broken(files: string[], linksIn: (file: string) => string[]): string[] {
  return files.flatMap((file) => linksIn(file).flatMap((link) => (resolves(link) ? [] : `${file}: ${link}`)))
}

test('every link and anchor in the manual resolves', () => {
  expect(broken(PAGES, linksOf)).toEqual([])
})

test('every source file and folder that the manual names is there', () => {
  const named = /`((?:app|bench|bin|components|db|deploy|lib|public|test)\/[\w./-]*[a-z\d])`/g
  const isTemplate = (path: string) => /[A-Z]/.test(path)
  expect(broken(PAGES, (page) => allOf(named, read(page)).filter((path) => !isTemplate(path)))).toEqual([])
})

test('every page that the source names is there', () => {
  const sources = ['app', 'bench', 'bin', 'components', 'db', 'lib'].flatMap((folder) =>
    filesIn(folder, /\.(tsx?|mjs)$/),
  )
  const files = [...sources, ...filesIn('docs/deploy', /./), '.env.example', 'Dockerfile', 'compose.yaml']
  expect(broken(files, (file) => allOf(/\b(docs\/[\w/-]+\.md(?:#[\w-]+)?)/g, read(file)))).toEqual([])
})

test('the README lists every page', () => {
  const listed = ['README.md', ...linksOf('README.md').map((link) => link.split('#')[0])]
  expect(PAGES.filter((page) => !listed.includes(page))).toEqual([])
})
