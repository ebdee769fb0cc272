// Inputs on which work that grows with the square of their size would take minutes or exhaust the stack.
// The benchmark's growth suite has the figures.
import { createRequire } from 'node:module'
import { expect, test } from 'vitest'
import { isWasm, runScript, seeded, vsXml } from './support/index.mjs'

const { parse, records, fromObject, DocumentBuilder, XmlError } = vsXml
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('')

test('100,000 attributes, and as many declarations', () => {
  const { root } = parse(`<a${many(100_000, (n) => ` xmlns:p${n}="u${n}" p${n}:k="${n}"`)}><b p7:k="x"/></a>`)
  expect([
    root.attr('{u99999}k'),
    root.evaluate('count(b/namespace::*)'),
    Object.keys(root.toObject().a).length,
  ]).toEqual(['99999', 100_001, 200_001])
  expect(root.child('b').toString()).toBe('<b xmlns:p7="u7" p7:k="x"/>')
})

test('a million names that differ only in the middle', () => {
  const document = parse(`<r>${many(1_000_000, (n) => `<aaaaaaaa${String(n).padStart(6, '0')}zzzzzzzz/>`)}</r>`)
  expect(document.evaluate('count(//aaaaaaaa999999zzzzzzzz)')).toBe(1)
})

test('a long namespace under many names', () => {
  const uri = 'u'.repeat(4e6)
  const inner = parse(
    `<r xmlns:p="${uri}" xmlns:unused="v"><s>${many(200_000, (n) => `<p:a${n}/>`)}</s></r>`,
  ).root.child('s')
  expect(inner.toString().startsWith(`<s xmlns:p="${uri}"><p:a0/>`)).toBe(true)
  expect(inner.children().every(({ namespaceUri }) => namespaceUri.length === uri.length)).toBe(true)
})

test('a text of 100 MB in chunks of 1 KB', async () => {
  const piece = Buffer.alloc(1000, 'x')
  function* chunks() {
    yield Buffer.from('<r><a>')
    for (let count = 0; count < 100_000; count++) yield piece
    yield Buffer.from('</a></r>')
  }
  const sizes = []
  // The compact layout holds strings of up to 16 MB.
  const read = async () => {
    for await (const record of records(chunks(), 'a', { limits: { maxRecordBytes: 2e8 } }))
      sizes.push(record.text.length)
  }
  if (vsXml.buildInfo().layout === 1) return expect(read()).rejects.toMatchObject({ code: 'LIMIT_LAYOUT' })
  await read()
  expect(sizes).toEqual([1e8])
})

test('deep nesting, through every operation', () => {
  const depth = 200_000
  const xml = `${'<a>'.repeat(depth)}x${'</a>'.repeat(depth)}`
  const document = parse(xml, { limits: { maxDepth: depth } })
  expect([document.text, document.toString() === xml, document.at(depth).path.length]).toEqual([
    'x',
    true,
    2 * depth,
  ])
  expect(document.toString({ indent: 1 }).length).toBeLessThan(50 * xml.length)
  expect(fromObject(document.toObject()).toString() === xml).toBe(true)
  expect(new DocumentBuilder().append(document.root).close().text).toBe('x')
  expect(
    ['//a//a', '//a/ancestor::a', '//a/following::*', '//a[a]'].map((path) => document.evaluate(`count(${path})`)),
  ).toEqual([depth - 1, depth - 1, 0, depth - 1])
})

test('many siblings', () => {
  const document = parse(`<r>${'<a/>x<!---->'.repeat(200_000)}</r>`, { comments: false, symbols: 'compress-all' })
  for (const axis of ['following-sibling::a', 'preceding-sibling::a[1]', 'following::a', 'preceding::a'])
    expect(document.evaluate(`count(//a/${axis})`)).toBe(199_999)
})

test("bytes written into a document's memory cannot lead native code outside it", () => {
  const { borrow } = createRequire(import.meta.url)('vs-xml/cpp')
  const { below, pick } = seeded(3)
  const outcomes = new Set()
  for (let round = 0; round < 4000; round++) {
    const document = vsXml.load(
      parse('<!DOCTYPE r><r xmlns:p="u"><p:a k="v">t<![CDATA[c]]><b/></p:a><?p d?></r>').toImage(),
    )
    // WebAssembly would go on reading its copy, until as many other images have passed.
    for (let count = 0; isWasm && count < 32; count++) parse('<a/>').toString()
    const { bytes } = borrow(document)
    for (let count = 0; count < 3; count++) bytes[below(bytes.length)] = pick([0, 1, 3, 0x7f, 0xff, below(256)])
    const uses = [
      () => document.toString({ indent: 1 }),
      () => document.evaluate('count(//node()/namespace::* | //@*/preceding::*[. = ..])'),
      () => new DocumentBuilder().append(document).close(),
      () => document.toImage(),
    ]
    for (const use of uses) {
      try {
        use()
        outcomes.add('result')
      } catch (error) {
        outcomes.add(error instanceof XmlError ? 'XmlError' : error.stack)
      }
    }
  }
  expect([...outcomes].sort()).toEqual(['XmlError', 'result'])
})

test.skipIf(process.platform !== 'linux')('running out of memory is an error', () => {
  const script = `const input = Buffer.alloc(4e8, '<a/>').fill('<r >', 0, 4)
    const used = Number(/VmSize:\\s+(\\d+)/.exec(require('fs').readFileSync('/proc/self/status', 'utf8'))[1]) * 1024
    require('child_process').execFileSync('prlimit', ['--pid', String(process.pid), '--as=' + (used + 4e8)])
    for (const symbols of ['owned', 'compress-all']) try { vsXml.parse(input, { symbols }) } catch (error) { console.log(error.code) }
    console.log(vsXml.parse('<a>fine</a>').text)`
  expect(runScript(script)).toBe('OUT_OF_MEMORY\nOUT_OF_MEMORY\nfine')
})
