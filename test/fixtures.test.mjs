// Images that a release saved. Neither they nor expected.json are ever made anew.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { contentOf, errorOf, root, vsXml } from './support/index.mjs'

const { load, open, openArchive, buildInfo } = vsXml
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
  for (const verify of [true, false]) {
    const converted = open(pathOf(name, 1 - layout), { symbols, verify })
    expect(contentOf(converted)).toEqual(expected[content])
    expect(Buffer.from(converted.toImage())).toEqual(readFileSync(pathOf(name)))
    converted.close()
    expect(errorOf(() => converted.root.text).code).toBe('DETACHED')
  }
})

test('an image of the other layout loads from any address, and is refused when cut or damaged', () => {
  const image = readFileSync(pathOf('owned', 1 - layout))
  expect(contentOf(load(Buffer.concat([Buffer.of(0), image]).subarray(1)))).toEqual(expected.whole)
  for (let at = 0; at < image.length; at += 3) {
    expect(errorOf(() => load(image.subarray(0, at), { verify: at % 2 === 0 })).code).toBe('IMAGE_TRUNCATED')
    const damaged = Uint8Array.from(image)
    damaged[at] ^= 1 << (at % 8)
    expect(errorOf(() => load(damaged)).code).toMatch(/IMAGE/)
  }
})

test.each([0, 1])('the archive of format 1 and layout %i opens whole', (id) => {
  const archive = openArchive(pathOf('archive', id))
  expect(archive.names()).toEqual(['shop.xml', 'é/note.xml'])
  expect(contentOf(archive.get('shop.xml'))).toEqual(expected.whole)
  expect(archive.get('é/note.xml').toString()).toBe('<note to="you">hello</note>')
})
