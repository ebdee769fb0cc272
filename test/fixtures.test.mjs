// Images that a release saved. Neither they nor expected.json are ever made anew.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { contentOf, errorOf, root, vsXml } from './support/index.mjs'

const { open, openArchive, buildInfo } = vsXml
const folder = join(root, 'test/fixtures/format-1')
const expected = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'))
const { layout } = buildInfo()
const pathOf = (name, id = layout) => join(folder, `layout-${id}`, `${name}.vsx`)

test.each([
  ['owned', 'whole'],
  ['compress-labels', 'whole'],
  ['compress-all', 'whole'],
  ['extern', 'whole'],
  ['raw', 'raw'],
  ['no-namespaces', 'no-namespaces'],
  ['bare', 'bare'],
])('the image %s of format 1 opens whole', (name, content) => {
  const symbols = name === 'extern' ? readFileSync(join(folder, 'source.xml')) : undefined
  expect(contentOf(open(pathOf(name), { symbols }))).toEqual(expected[content])
  expect(errorOf(() => open(pathOf(name, 1 - layout), { symbols })).code).toBe('IMAGE_LAYOUT')
})

test('the archive of format 1 opens whole', () => {
  const archive = openArchive(pathOf('archive'))
  expect(archive.names()).toEqual(['shop.xml', 'é/note.xml'])
  expect(contentOf(archive.get('shop.xml'))).toEqual(expected.whole)
  expect(archive.get('é/note.xml').toString()).toBe('<note to="you">hello</note>')
})
