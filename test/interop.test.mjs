import { execFileSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { contentOf, root, temporaryFolder, vsXml } from './support/index.mjs'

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

describe('borrowed bytes bring nothing of other documents along', () => {
  const carried = ({ buffer }) => Buffer.from(structuredClone(buffer)).toString('latin1')

  test.each([{}, { symbols: 'extern' }])('for a small document, with %j', (options) => {
    const [before, document, after] = ['secret', 'mine', 'secret'].map((text) =>
      vsXml.parse(`<a>${text}</a>`, options),
    )
    const { root } = document
    const { bytes, symbols } = borrow(document)
    expect(carried(bytes) + carried(symbols ?? bytes)).not.toContain('secret')
    expect(root.text).toBe('mine')
    structuredClone(bytes, { transfer: [bytes.buffer] })
    expect([before.text, after.text, vsXml.parse('<a>next</a>').text]).toEqual(['secret', 'secret', 'next'])
  })

  test('for a large document, in the room that it did not need', () => {
    const script = `Buffer.allocUnsafeSlow = (size) => Buffer.alloc(size, 'secret')
      const { bytes } = require('vs-xml/cpp').borrow(require('vs-xml').parse('<r>' + '<long-name>text</long-name>'.repeat(2e4) + '</r>'))
      console.log(Buffer.from(bytes.buffer).includes('secret'))`
    expect(execFileSync(process.execPath, ['-e', script], { cwd: root, encoding: 'utf8' })).toBe('false\n')
  })

  test('for a record of a stream', async () => {
    const input = '<r xmlns:p="u"><a><secret>secret</secret></a><a p:k="v">mine<b/></a></r>'
    const [first, second] = (await vsXml.records(input, 'a').batches().next()).value
    const { bytes, index } = borrow(second.parent)
    expect(carried(bytes)).not.toContain('secret')
    const copy = vsXml.loadArchive(bytes, { verify: false }).get('')
    expect([index, contentOf(copy)]).toEqual([0, contentOf(second.parent)])
    structuredClone(bytes, { transfer: [bytes.buffer] })
    expect(first.text).toBe('secret')
  })
})
