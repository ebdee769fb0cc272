// The calls of vs-xml/xml2js, and where it departs from the original on purpose.
import { promisify } from 'node:util'
import { describe, expect, test } from 'vitest'
import { parseWithXml2js, xml2js } from './support/drop-ins.mjs'
import { errorOf } from './support/index.mjs'

const { Builder, defaults, Parser, parseString, parseStringPromise, processors, ValidationError } = xml2js.own
const read = (xml, options = {}) => parseWithXml2js(xml2js.own, xml, options)
const write = (value, options) => new Builder({ headless: true, renderOpts: {}, ...options }).buildObject(value)

describe('calls', () => {
  test('the defaults and the processors are those of the original', () => {
    expect(defaults).toEqual(xml2js.original.defaults)
    const texts = [
      '',
      ' 1 ',
      '1.50',
      '1e3',
      '0x10',
      '-0',
      'TRUE',
      'false',
      'Ab:Cd',
      'a:b:c',
      'xmlns:p',
      'Infinity',
    ]
    for (const [name, processor] of Object.entries(xml2js.original.processors))
      expect(
        texts.map((text) => processors[name](text)),
        name,
      ).toEqual(texts.map((text) => processor(text)))
  })

  test('a parser needs no new, and its methods work alone', async () => {
    const parser = Parser({ explicitArray: false })
    expect(parser).toBeInstanceOf(Parser)
    expect(await promisify(parser.parseString)('<a><b>1</b></a>')).toEqual({ a: { b: '1' } })
    await expect(parser.parseStringPromise.call(undefined, '<a>')).rejects.toMatchObject({
      code: 'UNEXPECTED_END',
    })
    expect(await parseStringPromise(Buffer.from('<a>é</a>'), defaults['0.1'])).toBe('é')
  })

  test("a promise goes through a subclass's parseString", async () => {
    class Tidy extends Parser {
      parseString(xml, callback) {
        super.parseString(xml.replace('1', '2'), callback)
      }
    }
    expect(await new Tidy().parseStringPromise('<a>1</a>')).toEqual({ a: '2' })
    await expect(parseStringPromise(Promise.resolve('<a/>'))).rejects.toThrow(/must be a string or bytes/)
  })

  test('it emits end and error, until it is reset', () => {
    const heard = []
    const parser = new Parser().on('end', (value) => heard.push(value)).on('error', ({ code }) => heard.push(code))
    for (const xml of ['<a/>', '<a></b>', ' ']) parser.parseString(xml)
    parser.reset()
    parser.parseString('<b/>')
    expect(heard).toEqual([{ a: '' }, 'TAG_MISMATCH', null])
    expect(() => parser.parseString('<a>')).toThrow(/truncated/)
  })

  test('what a callback throws reaches the caller, and is not passed to it again', () => {
    let calls = 0
    const callback = () => {
      throw new Error(`call ${++calls}`)
    }
    expect(() => parseString('<a/>', callback)).toThrow('call 1')
  })

  test('with async, each call gets its own result later', async () => {
    const parser = new Parser({ async: true })
    const results = []
    for (const xml of ['<a/>', '<b/>']) parser.parseString(xml, (_, value) => results.push(value))
    expect(results).toEqual([])
    await expect.poll(() => results).toEqual([{ a: '' }, { b: '' }])
  })

  test("a validator's error is the result", () => {
    const validator = () => {
      throw new ValidationError('no')
    }
    expect(() => read('<a><b/></a>', { validator })).toThrow(new ValidationError('no'))
  })

  test('an option that cannot be honoured is named', () => {
    expect(() => new Parser({ strict: false })).toThrow(/strict: false/)
    expect(() => new Builder({ renderOpts: { width: 80 } })).toThrow(/renderOpts.width/)
  })
})

describe('input', () => {
  test.each([
    ['\n<?xml version="1.0"?><p:a>&nbsp;&eacute;</p:a>', { 'p:a': '\u00a0é' }],
    ['<a>1\r\n2\r3<![CDATA[\r\n]]></a>', { a: '1\r\n2\r3\r\n' }],
    ['<a k="\x01">\x00\ud800\uffff\x7f0041</a>', { a: { _: '\x00\ud800\uffff\x7f0041', $: { k: '\x01' } } }],
    [`<a>${'&'.repeat(200)}\x01&#1;</a>`, { a: `${'&'.repeat(200)}\x01&#1;` }],
    ['<a/> trailing text', { a: '' }],
    ['<head>1</head>\n<body>2</body>', { head: '1', body: '2' }],
    ['<?xml version="1.0"?><!-- nothing -->', null],
    ['<!DOCTYPE a [<!ENTITY e "<b>x</b>">]><a>&e;</a>', { a: { b: ['x'] } }],
    [Buffer.from('<?xml version="1.0" encoding="KOI8-R"?><a>\xc4\xc1</a>', 'latin1'), { a: 'да' }],
    [Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>'), { a: 'é' }],
    [Buffer.from('<a>\xc3\xa9\xff</a>', 'latin1'), { a: 'é\ufffd' }],
    [Buffer.from('\ufeff<a>é</a>', 'utf16le'), { a: 'é' }],
  ])('%j loses nothing', (xml, expected) => expect(read(xml)).toEqual(expected))

  test.each([
    ['<a/><a/>', {}, 'OUTSIDE_ROOT'],
    ['<a/><b/>', { explicitRoot: false }, 'OUTSIDE_ROOT'],
    ['<a/><?xml version="1.0"?><b/>', {}, 'OUTSIDE_ROOT'],
    ['<a k="1" k="2"/>', {}, 'DUPLICATE_ATTRIBUTE'],
    ['<a><_>1</_></a>', {}, 'KEY_COLLISION'],
    ['<p:a/>', { xmlns: true }, 'UNDECLARED_PREFIX'],
    [`${'<a>'.repeat(513)}x${'</a>'.repeat(513)}`, {}, 'LIMIT_DEPTH'],
  ])('refusal %#', (xml, options, code) => expect(errorOf(() => read(xml, options)).code).toBe(code))

  test('an error stands at its place in the text as it was given', () =>
    expect(errorOf(() => read('<a>\x01\x01</b>'))).toMatchObject({ code: 'TAG_MISMATCH', column: 6 }))

  test.each([{}, { normalizeTags: true }])('names of Object.prototype are ordinary keys, with %j', (options) => {
    const { a } = read('<a __proto__="1"><__proto__>x</__proto__><constructor>y</constructor></a>', options)
    expect(JSON.stringify(a)).toBe('{"$":{"__proto__":"1"},"__proto__":["x"],"constructor":["y"]}')
    expect(Object.getPrototypeOf(a)).toBe(Object.prototype)
  })

  test('the deepest document is read and written', () => {
    const xml = `${'<a>'.repeat(512)}x${'</a>'.repeat(512)}`
    expect(write(read(xml))).toBe(xml)
  })
})

describe('the builder', () => {
  test('text stays text, at any length', () => {
    for (const length of [0, 30, 60, 8191, 20_000]) {
      const text = `${'x'.repeat(length)}😀</a>]]>&"'\r\n\t`
      for (const cdata of [false, true])
        expect(read(write({ a: { $: { k: text }, _: text } }, { cdata }))).toEqual({
          a: { _: text, $: { k: text } },
        })
    }
  })

  test('it loses no value', () => {
    expect(write({ a: { d: new Date(0), l: [null, 0] } })).toBe(
      '<a><d>1970-01-01T00:00:00.000Z</d><l/><l>0</l></a>',
    )
    expect(write({ a: 1 }, { headless: false, xmldec: null, doctype: { ext: 'a.dtd' } })).toBe(
      '<?xml version="1.0"?><!DOCTYPE a SYSTEM "a.dtd"><a>1</a>',
    )
    for (const a of [[1, 2], new Date('never')]) expect(() => write({ a })).toThrow(TypeError)
  })

  test('it writes nothing that is not XML', () => {
    const cycle = {}
    cycle.a = cycle
    const values = [
      { 'a><b': 1 },
      { a: { $: { 'k=""': 1 } } },
      { a: '\x01' },
      { a: `${'x'.repeat(99)}\ud800` },
      cycle,
    ]
    expect(values.map((value) => errorOf(() => write(value)).code).join(' ')).toBe(
      'INVALID_NAME INVALID_NAME INVALID_CHARACTER INVALID_CHARACTER LIMIT_DEPTH',
    )
    expect(() => write({ a: 1 }, { headless: false, xmldec: { version: '"?><b' } })).toThrow(/xmldec.version/)
  })
})
