import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { errorOf, root, vsXml } from './support/index.mjs'

const { parse } = vsXml

test('an error has a position, and an excerpt with a caret', () => {
  const error = errorOf(() => parse('<a>\r\n  <é>😀</b>\n</a>'))
  expect(error).toMatchObject({
    name: 'XmlError',
    code: 'TAG_MISMATCH',
    line: 2,
    column: 7,
    offset: 15,
    excerpt: '  <é>😀</b>\n      ^',
  })
  expect(error.reason).toBe('The end tag </b> does not match <é>, which opened at line 2, column 3')
  expect(error.message).toBe(`${error.reason} (line 2, column 7)\n${error.excerpt}`)
})

test('positions hold far into a document', () => {
  const xml = `<a>\n <open>${'<b>é</b>\r\n'.repeat(50_000)}  </a>`
  const error = errorOf(() => parse(xml))
  expect(error).toMatchObject({ line: 50_002, column: 3, offset: Buffer.byteLength(xml) - 4 })
  expect(error.reason).toContain('<open>, which opened at line 2, column 2')
})

test.each([
  ['', 'EMPTY_INPUT', /empty/],
  [' \n', 'EMPTY_INPUT', /white space/],
  ['<!--c-->', 'NO_ROOT', /root/],
  ['data/feed.xml', 'NOT_XML', /file path.*parseFile/],
  ['C:\\feed', 'NOT_XML', /file path/],
  ['<!doctype html><html><br></html>', 'NOT_XML', /HTML/],
  ['{"a":1}', 'NOT_XML', /JSON/],
  ['&lt;a/&gt;', 'NOT_XML', /escaped/],
  [Buffer.of(0x1f, 0x8b, 8, 0), 'NOT_XML', /gzip/],
  ['<a><b>text', 'UNEXPECTED_END', /truncated.*<b>/],
  ['<a><!-- open <b/></a>', 'UNEXPECTED_END', /truncated.*never closed/],
  ['<a>&nbsp;</a>', 'UNDEFINED_ENTITY', /&nbsp;.*entities option/],
  ['<a>R&D</a>', 'INVALID_REFERENCE', /&amp;/],
  ['<a>1 < 2</a>', 'INVALID_NAME', /&lt;/],
  ['<a>]]></a>', 'SYNTAX', /\]\]>/],
  ['<a k=v/>', 'SYNTAX', /quotes/],
  ['<a k="1"l="2"/>', 'SYNTAX', /white space/],
  ['<a k="<"/>', 'SYNTAX', /'<'/],
  ['<a k="1" k="2"/>', 'DUPLICATE_ATTRIBUTE', /'k' twice/],
  ['<a xmlns:p="u" xmlns:q="u"><b p:k="1" q:k="2"/></a>', 'DUPLICATE_ATTRIBUTE', /'p:k' and 'q:k'/],
  ['<p:a/>', 'UNDECLARED_PREFIX', /xmlns:p/],
  ['<a xmlns:p=""/>', 'INVALID_NAMESPACE', /not empty/],
  ['<a/><b/>', 'OUTSIDE_ROOT', /one root/],
  ['<a/>junk', 'OUTSIDE_ROOT', /after the root/],
  ['<a>\x01</a>', 'INVALID_CHARACTER', /U\+0001/],
  ['<a>&#0;</a>', 'INVALID_CHARACTER', /&#0;/],
  ['<a>\ud800</a>', 'INVALID_CHARACTER', /U\+D800.*surrogate/],
  [Buffer.from('<a>caf\xe9 au lait</a>', 'latin1'), 'INVALID_ENCODING', /windows-1252.*encoding option/],
  ['\n<?xml version="1.0"?><a/>', 'INVALID_DECLARATION', /before the XML declaration/],
  ['<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>', 'INVALID_ENTITY', /refers to itself/],
  ['<!DOCTYPE a [<!ENTITY e "<b>">]><a>&e;</b></a>', 'INVALID_ENTITY', /<b> is not closed/],
])('%j is %s', (input, code, reason) => {
  expect(errorOf(() => parse(input))).toMatchObject({ code, reason: expect.stringMatching(reason) })
})

test('a document cut anywhere is called truncated', () => {
  const xml = Buffer.from(
    '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e "é">]><a k="v&amp;"><!--c--><![CDATA[d]]><?p q?>&e;語<b/></a >',
  )
  const complete = [xml.indexOf('<!DOC'), xml.indexOf('<a ')]
  for (let size = 1; size < xml.length; size++) {
    expect([size, errorOf(() => parse(xml.subarray(0, size))).code]).toEqual([
      size,
      complete.includes(size) ? 'NO_ROOT' : 'UNEXPECTED_END',
    ])
  }
})

test('TypeScript knows every code of the core', () => {
  const codes = [
    ...readFileSync(join(root, 'native/include/vs-xml/error.hpp'), 'utf8').matchAll(/^ {2}CODE\((\w+)\)/gm),
  ].map(([, code]) => code)
  const typed = readFileSync(join(root, 'lib/error.ts'), 'utf8')
  expect(codes.filter((code) => !typed.includes(`'${code}'`))).toEqual(['NONE'])
})

describe('limits', () => {
  const nested = (depth) => '<a>'.repeat(depth) + '</a>'.repeat(depth)
  const limit = (code, option) => ({ code, reason: expect.stringContaining(option) })

  test('depth', () => {
    expect(parse(nested(2048)).descendants()).toHaveLength(2048)
    expect(errorOf(() => parse(nested(2049)))).toMatchObject(limit('LIMIT_DEPTH', 'maxDepth'))
    expect(parse(nested(3000), { limits: { maxDepth: Number.POSITIVE_INFINITY } }).descendants()).toHaveLength(
      3000,
    )
  })

  test('bytes', () => {
    expect(errorOf(() => parse('<a>12</a>', { limits: { maxBytes: 8 } }))).toMatchObject(
      limit('LIMIT_BYTES', 'maxBytes'),
    )
    expect(parse('<a>1</a>', { limits: { maxBytes: 8 } }).text).toBe('1')
  })

  test.each(['ha', ''])('nested entities of %j', (leaf) => {
    const levels = Array.from(
      { length: 10 },
      (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`,
    )
    for (const body of ['<a>&e10;</a>', '<a k="&e10;"/>']) {
      const xml = `<!DOCTYPE a [<!ENTITY e0 "${leaf}">${levels.join('')}]>${body}`
      expect(errorOf(() => parse(xml))).toMatchObject(limit('LIMIT_ENTITY_EXPANSION', 'maxEntityExpansion'))
    }
  })

  test('defaults count, and the limit can be raised', () => {
    const xml = `<!DOCTYPE a [<!ATTLIST b k CDATA "${'v'.repeat(10_000)}">]><a>${'<b/>'.repeat(1000)}</a>`
    expect(errorOf(() => parse(xml)).code).toBe('LIMIT_ENTITY_EXPANSION')
    expect(
      parse(xml, { limits: { maxEntityExpansion: 2e7 } })
        .root.children()[999]
        .attr('k'),
    ).toHaveLength(10_000)
  })

  test('predefined and character references never count', () => {
    expect(parse(`<a>${'&lt;&#65;'.repeat(1000)}</a>`, { limits: { maxEntityExpansion: 0 } }).text).toBe(
      '<A'.repeat(1000),
    )
  })
})
