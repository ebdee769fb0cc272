import { describe, expect, test } from 'vitest'
import { errorOf, outline, runScript, vsXml } from './support/index.mjs'

const { parse, buildInfo } = vsXml

describe('values', () => {
  test.each([
    ['<a>type &amp;gt; or &amp;#65;</a>', 'type &gt; or &#65;'],
    ['<a>&#x1F600;&#233;&apos;&quot;&lt;&gt;</a>', '😀é\'"<>'],
    ['<a><![CDATA[salt &amp; <pepper>]]></a>', 'salt &amp; <pepper>'],
    ['<a>one\r\ntwo\rthree&#13;four</a>', 'one\ntwo\nthree\rfour'],
    ['<a><![CDATA[one\r\ntwo\r]]></a>', 'one\ntwo\n'],
    ['<a> </a>', ' '],
    ['<a>1 > 0 ]] ></a>', '1 > 0 ]] >'],
    ['<a>\ufeff\ufffd</a>', '\ufeff\ufffd'],
    ['<a><b>Stir</b> then <i>wait</i><!--no--><?no no?>.</a>', 'Stir then wait.'],
  ])('%j', (xml, text) => expect(parse(xml).text).toBe(text))

  test('attribute values are normalised', () => {
    const { root } = parse(`<a raw="up\r\n\tdown" ref='&#10;&#9;"' spaced = "it's" empty=""/>`)
    expect(root.attributes().map(({ value }) => value)).toEqual(['up  down', '\n\t"', "it's", ''])
  })

  test.each([0, 31, 32, 48, 49, 57, 1025, 2049, 40_000, 300_000])('of %i characters, ASCII or not', (size) => {
    for (const last of ['x', 'é', '語', '😀']) {
      const value = 'v'.repeat(size) + last
      const { root } = parse(`<a k="${value}">${value}<b>${last}${value}</b></a>`)
      expect([root.attr('k'), root.firstChild.value, root.child('b').text]).toEqual([value, value, last + value])
    }
  })

  test('names that differ only in the middle stay apart', () => {
    const names = ['aaaaaaaaXaaaaaaaa', 'aaaaaaaaYaaaaaaaa', 'склад', '品名']
    expect(
      parse(`<r>${names.map((name) => `<${name}/>`).join('')}</r>`)
        .root.children()
        .map(({ name }) => name),
    ).toEqual(names)
    expect(errorOf(() => parse(`<${names[0]}></${names[1]}>`)).code).toBe('TAG_MISMATCH')
  })
})

describe('namespaces', () => {
  test('follow their scope, also when declared after their use in a tag', () => {
    const document = parse(
      '<a xmlns="u" k="1"><p:b p:k="2" xmlns:p="v"><p:b xmlns:p="w"/><p:b/></p:b><a xmlns=""/><a/></a>',
    )
    expect(document.descendants().map((element) => element.namespaceUri)).toEqual([
      'u',
      'v',
      'w',
      'v',
      undefined,
      'u',
    ])
    expect(document.root.attributes()[1].namespaceUri).toBeUndefined()
    expect(document.root.child('p:b').attr('{v}k')).toBe('2')
  })

  test('of one document do not leak into the next', () => {
    parse('<p:a xmlns:p="u" xmlns="v"><b/></p:a>')
    errorOf(() => parse('<p:a xmlns:p="u" xmlns="v"><b>'))
    expect(errorOf(() => parse('<p:a/>')).code).toBe('UNDECLARED_PREFIX')
    expect(parse('<b/>').root.namespaceUri).toBeUndefined()
  })

  test('can be turned off', () => {
    const { root } = parse('<p:a:b xmlns="u"/>', { namespaces: false })
    expect([root.localName, root.prefix, root.namespaceUri, root.attr('xmlns')]).toEqual([
      'p:a:b',
      undefined,
      undefined,
      'u',
    ])
  })
})

describe('the prolog', () => {
  test('is kept', () => {
    const document = parse(
      '<?xml version="1.0" encoding="utf-8" standalone="no"?><!DOCTYPE a PUBLIC "p" "s" [<!--c-->]><a/>',
    )
    expect(document.declaration).toEqual({ version: '1.0', encoding: 'utf-8', standalone: false })
    expect(document.doctype).toEqual({ name: 'a', publicId: 'p', systemId: 's', internalSubset: '<!--c-->' })
    expect([parse('<a/>').declaration, parse('<a/>').doctype, parse('<a/>').warnings]).toEqual([
      undefined,
      undefined,
      [],
    ])
  })

  test('gives entities with markup, defaults and types', () => {
    const xml = `<!DOCTYPE a [<!ENTITY e "x<b k='&f;'/>y"><!ENTITY f "F"><!ATTLIST b d CDATA "D" xmlns CDATA "u"><!ATTLIST a t NMTOKENS #IMPLIED>]><a t=" 1  2 ">-&e;-</a>`
    expect(parse(xml).root.toString()).toBe('<a t="1 2">-x<b k="F" d="D" xmlns="u"/>y-</a>')
    expect(parse('<b/>').root.attributes()).toEqual([])
  })

  test('what is external is not read, and stays as text with a warning', () => {
    const document = parse('<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY e SYSTEM "package.json">]>\n<a>&e;&nbsp;</a>')
    expect(document.text).toBe('&e;&nbsp;')
    expect(document.warnings.map(({ code, line, column }) => [code, line, column])).toEqual([
      ['EXTERNAL_ENTITY', 2, 4],
      ['UNDEFINED_ENTITY', 2, 7],
    ])
  })
})

describe('options', () => {
  test('entities gives text, never markup', () => {
    for (const entities of [{ e: '<b>&amp;' }, new Map([['e', '<b>&amp;']])]) {
      const { root } = parse('<a k="&e;">&e;</a>', { entities })
      expect([root.attr('k'), root.text, root.children()]).toEqual(['<b>&amp;', '<b>&amp;', []])
    }
    expect(errorOf(() => parse('<a>&constructor;</a>', { entities: {} })).code).toBe('UNDEFINED_ENTITY')
    expect(errorOf(() => parse('<a>&e;</a>', { entities: { e: '\x01' } })).code).toBe('INVALID_CHARACTER')
  })

  test('skipped comments and instructions are checked, and the text around them joins', () => {
    const options = { comments: false, processingInstructions: false }
    expect(outline(parse('<!--c--><a>x<!--c-->y<?p?>z</a>', options))).toEqual(outline(parse('<a>xyz</a>')))
    expect(errorOf(() => parse('<a><!-- -- --></a>', options)).code).toBe('INVALID_COMMENT')
  })

  test.each(['extern', 'compress-labels', 'compress-all'])('symbols: %s gives the same tree', (symbols) => {
    const xml = `\ufeff<r xmlns="u">${'<b k="é" l="a&amp;b">text<![CDATA[c]]>\r\n</b>'.repeat(9000)}</r>`
    for (const input of [xml, Buffer.from(xml), Buffer.from(xml, 'utf16le')]) {
      expect(parse(input, { symbols }).toString()).toBe(parse(xml).toString())
    }
  })

  test('by default the input can be reused', () => {
    const input = Buffer.from('<a k="v">text</a>')
    const document = parse(input)
    input.fill(0)
    expect(document.toString()).toBe('<a k="v">text</a>')
  })

  test('rawStrings keeps references', () => {
    const { root } = parse('<a k="&quot;">&lt;&#65;</a>', { rawStrings: true })
    expect([root.attr('k'), root.text, root.toString()]).toEqual([
      '&quot;',
      '&lt;&#65;',
      '<a k="&quot;">&lt;&#65;</a>',
    ])
  })

  test.each([
    [[], /string, a Uint8Array/],
    [[42], /string, a Uint8Array/],
    [[new Uint16Array(4)], /string, a Uint8Array/],
    [['<a/>', null], /options must be an object/],
    [['<a/>', { comment: false }], /Unknown option 'comment'/],
    [['<a/>', { comments: 'no' }], /comments must be true or false/],
    [['<a/>', { symbols: 'toString' }], /symbols must be/],
    [['<a/>', { limits: { depth: 1 } }], /Unknown option 'depth'/],
    [['<a/>', { limits: { maxDepth: -1 } }], /maxDepth must be/],
    [['<a/>', { entities: { e: 1 } }], /must be a string/],
  ])('%j is a TypeError', (values, message) => {
    expect(() => parse(...values)).toThrow(TypeError)
    expect(() => parse(...values)).toThrow(message)
  })
})

test('bytes come in any container', () => {
  const padded = Uint8Array.from(Buffer.from('xxx<a>1</a>xx'))
  for (const input of [padded.subarray(3, 11), padded.slice(3, 11).buffer]) expect(parse(input).text).toBe('1')
})

test('small documents that share a slab stay intact', () => {
  const documents = Array.from({ length: 500 }, (_, index) => parse(`<a>${String(index).repeat(index * 7)}</a>`))
  expect(documents.map(({ text }) => text)).toEqual(documents.map((_, index) => String(index).repeat(index * 7)))
})

test('VS_XML_KERNEL forces a kernel', () => {
  expect(buildInfo()).toMatchObject({
    version: expect.stringMatching(/^\d+\.\d+\.\d+$/),
    compiler: expect.stringMatching(/\d/),
  })
  const script = 'console.log(vsXml.buildInfo().kernel, vsXml.parse("<a>é</a>").text)'
  expect(runScript(script, { env: { VS_XML_KERNEL: 'portable', VS_XML_ENGINE: 'addon' } })).toBe('portable é')
})

test('a small document from a large input is whole when it outgrows its estimate', () => {
  const prolog = `<!DOCTYPE r [<!ENTITY e "${'<a/>'.repeat(50)}">]><!--${'</>'.repeat(11_000)}-->`
  const { root } = parse(`${prolog}<r k="value">text${'&e;'.repeat(8)}</r>`, { comments: false })
  expect(root.toString()).toBe(`<r k="value">text${'<a/>'.repeat(400)}</r>`)
})
