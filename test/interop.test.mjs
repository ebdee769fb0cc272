import { execFileSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { root, temporaryFolder, vsXml } from './support/index.mjs'

const require = createRequire(import.meta.url)
const { borrow } = require('vs-xml/cpp')
const folder = temporaryFolder()
let addon

beforeAll(() => {
  const layout = `-DCMAKE_CXX_FLAGS=-DVS_XML_LAYOUT=${vsXml.buildInfo().layout}`
  execFileSync('cmake', ['-S', join(root, 'examples/addon'), '-B', folder, layout])
  execFileSync('cmake', ['--build', folder])
  addon = require(join(folder, 'count.node'))
})

test.each([2, 50_000])('another addon reads a document of %i elements in place', (size) => {
  const document = vsXml.parse(`<r xmlns:p="u">${'<p:b>text</p:b>'.repeat(size)}</r>`)
  const { bytes } = borrow(document)
  expect([addon.count(bytes, '{u}b'), addon.count(bytes, 'r')]).toEqual([size, 1])
  bytes.write('T', bytes.indexOf('text'))
  expect(document.root.child('p:b').text).toBe('Text')
})

test('it detects another layout or version', () => {
  for (const [at, code] of [
    [12, 'IMAGE_LAYOUT'],
    [9, 'IMAGE_VERSION'],
  ]) {
    const image = vsXml.parse('<a/>').toImage()
    image[at] ^= 1
    expect(() => addon.count(image, 'a')).toThrow(expect.objectContaining({ code }))
  }
})
