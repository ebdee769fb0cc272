// What `lenient` and `entities: 'html'` make of untidy input, whole and in a stream.
import { characterEntities } from 'character-entities'
import { describe, expect, test } from 'vitest'
import { errorOf, vsXml } from './support/index.mjs'

const { parse, records } = vsXml
const lenient = { lenient: true }

async function streamed(bytes, options) {
  const stream = records(
    Array.from(bytes, (byte) => Uint8Array.of(byte)),
    '/*',
    options,
  )
  const roots = []
  for await (const root of stream) roots.push(root.toString())
  return [roots, stream.warnings]
}

describe.each([
  ['<a>&#55357;&#56832;</a>', '<a>😀</a>', 'INVALID_CHARACTER'],
  ['<a k="&#xD83D;&#xde00;"/>', '<a k="😀"/>', 'INVALID_CHARACTER'],
  ['<a>1&#xFFFF;2</a>', '<a>12</a>', 'INVALID_CHARACTER'],
  ...[
    '<script>1</script>',
    'text',
    '</a>',
    '<!-- open',
    '<?xml version="1.0"?><a/>',
    '<![CDATA[x]]>',
    '<',
    '&',
    '<!DOCTYPE a>',
  ].map((junk) => [`<a/>\n${junk}`, '<a/>', 'OUTSIDE_ROOT']),
  ['\n\ufeff<a/>', '<a/>', 'NOT_XML'],
  ['\ufeff\ufeff<a/>', '<a/>', 'NOT_XML'],
  ['<?xml version="1.0"?>\ufeff<a/>', '<a/>', 'OUTSIDE_ROOT'],
  ...[
    '<!ATTLIST a b CDATA #IMPLIED <!ELEMENT a EMPTY>',
    '<!ATTLIST a b CDATA "x" c>',
    '<!ELEMENT a EMPTY>\n>',
    '<!ELEMENT a (b,|c)',
    '<ELEMENT a ANY>',
    '<!-- a -- b -->',
    '<!ENTITY e "<b>" junk>',
  ].map((subset) => [`<!DOCTYPE a [${subset}]><a/>`, '<a/>', 'INVALID_']),
  ...['', ' SYSTEM "a.dtd"', ' [<!ELEMENT a ANY>]'].map((rest) => [
    `<!DOCTYPE a${rest}\n<a><a>1</a><b/></a>`,
    '<a><a>1</a><b/></a>',
    'INVALID_DOCTYPE',
  ]),
  ['<!DOCTYPE a PUBLIC "p"><a/>', '<a/>', 'INVALID_DOCTYPE'],
  ['<?xml version="1.0" encoding="us-ascii"?><a>é語é</a>', '<a>é語é</a>', 'INVALID_ENCODING'],
])('%j', (text, root, code) => {
  const bytes = Buffer.from(text)

  test('is an error that names lenient', () =>
    expect(errorOf(() => parse(bytes)).reason).toMatch(/The lenient option/))

  test('is repaired with one warning, and written as XML', async () => {
    const document = parse(bytes, lenient)
    expect(document.root.toString()).toBe(root)
    expect(document.warnings).toEqual([expect.objectContaining({ code: expect.stringContaining(code) })])
    expect(parse(document.toString()).root.toString()).toBe(root)
    expect(await streamed(bytes, lenient)).toEqual([[root], document.warnings])
  })
})

test('what follows the root is measured, and listed after any number of other warnings', () => {
  const junk = Buffer.concat([Buffer.from('<b>'), Buffer.alloc(200_000, 0xff), Buffer.of(0xed, 0xa0, 0x80)])
  const { warnings, root } = parse(
    Buffer.concat([Buffer.from(`<a>${'&'.repeat(150)}</a> <!--c-->`), junk]),
    lenient,
  )
  expect(root.nextSibling.value).toBe('c')
  expect(warnings.slice(100)).toMatchObject([
    { code: 'TOO_MANY_WARNINGS' },
    { code: 'OUTSIDE_ROOT', offset: 166, message: expect.stringContaining(`the ${junk.length} bytes`) },
  ])
})

test('the sound declarations around a broken one apply', () => {
  const document = parse('<!DOCTYPE a [<!ENTITY e "1"><!ATTLIST a b <!ATTLIST a c CDATA "2">]><a>&e;</a>', lenient)
  expect(document.toString()).toBe('<!DOCTYPE a [<!ENTITY e "1"><!ATTLIST a c CDATA "2">]><a c="2">1</a>')
})

test('a line end and a byte order mark may come before the declaration', () =>
  expect(parse('\r\n\ufeff<?xml version="1.0" encoding="UTF-8"?><a>é</a>', lenient).text).toBe('é'))

test.each([
  '<a>&#55357;</a>',
  '<a>&#56832;&#55357;</a>',
  '<a><b></a>',
  '<a>',
  '<!DOCTYPE a [<!ELEMENT',
  '<!DOCTYPE a [<!ELEMENT a ANY>\n<a><![CDATA[x]]><c>1</c></a>',
  'junk<a/>',
])('%j stays an error, which does not name lenient', (text) => {
  expect(errorOf(() => parse(text, lenient)).code).toBe(errorOf(() => parse(text)).code)
  expect(errorOf(() => parse(text)).reason).not.toMatch(/lenient/)
})

test('markup in a broken declaration is not taken for the root', () =>
  expect(errorOf(() => parse('<!DOCTYPE a [<!ENTITY e "]><b>wrong</b>" junk>]><a/>', lenient)).code).toBe(
    'INVALID_DOCTYPE',
  ))

test('text before the first of many roots is skipped like that between them', async () => {
  const [roots, warnings] = await streamed(Buffer.from('INFO <a>1</a>\nINFO <a>2</a>'), {
    ...lenient,
    fragments: true,
  })
  expect(roots).toEqual(['<a>1</a>', '<a>2</a>'])
  expect(warnings).toMatchObject([{ line: 1 }, { line: 2 }])
})

describe("entities: 'html'", () => {
  test('has every named reference of HTML', () => {
    const names = Object.keys(characterEntities)
    const { root } = parse(`<r>${names.map((name) => `<a k="&${name};">&${name};</a>`).join('')}</r>`, {
      entities: 'html',
    })
    expect(names).toHaveLength(2125)
    expect(root.children().map((a) => [a.text, a.attr('k')])).toEqual(
      Object.values(characterEntities).map((text) => [text, text]),
    )
  })

  test("comes after the document's own entities, and has no others", async () => {
    expect(parse('<!DOCTYPE a [<!ENTITY nbsp "x">]><a>&nbsp;&copy;</a>', { entities: 'html' }).text).toBe('x©')
    expect(await streamed(Buffer.from('<a>&euro;</a>'), { entities: 'html' })).toEqual([['<a>€</a>'], []])
    for (const name of ['A', 'nbs', 'NBSP', 'zzz'])
      expect(errorOf(() => parse(`<a>&${name};</a>`, { entities: 'html' })).code).toBe('UNDEFINED_ENTITY')
    expect(() => parse('<a/>', { entities: 'xhtml' })).toThrow(TypeError)
  })

  test('is named by the error that it would prevent', () =>
    expect(() => parse('<a>&nbsp;</a>')).toThrow("entities: 'html'"))
})
