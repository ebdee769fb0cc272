import { describe, expect, test } from 'vitest'
import { errorOf, seeded, vsXml } from './support/index.mjs'
import { nodesOf, randomXml } from './support/random-xml.mjs'

const { parse, load, records, DocumentBuilder } = vsXml

function edited(xml, change, options) {
  const document = parse(xml, options)
  const editor = document.edit()
  change(editor, (path) => document.selectOne(path))
  return load(editor.close().toImage()).toString()
}

test('one value changes, and the prolog, comments and white space stay', () => {
  const plist = (version) =>
    `<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE plist PUBLIC "p" "s"><plist>\n <!-- c -->\n <key>V</key>\n <string>${version}</string>\n</plist>`
  const document = parse(plist('1.0'))
  expect(document.edit().setText(document.selectOne('//string'), '<2>').close().toString()).toBe(
    plist('&lt;2&gt;'),
  )
  expect(document.toString()).toBe(plist('1.0'))
})

test.each([
  [
    '<a xmlns="u"><b k="1"/></a>',
    (e, at) => e.rename(at('*'), '{v}c'),
    '<ns1:c xmlns="u" xmlns:ns1="v"><b k="1"/></ns1:c>',
  ],
  ['<a xmlns:p="u"><b/></a>', (e, at) => e.rename(at('//b'), '{u}c'), '<a xmlns:p="u"><p:c/></a>'],
  [
    '<a xmlns="u"><b><c/></b></a>',
    (e, at) => e.rename(at('*/*'), '{}b'),
    '<a xmlns="u"><b xmlns=""><c xmlns="u"/></b></a>',
  ],
  ['<a/>', (e, at) => e.setAttr(at('a'), '{u}p:k', '"'), '<a p:k="&quot;" xmlns:p="u"/>'],
  ['<a xmlns:p="v"/>', (e, at) => e.setAttr(at('a'), '{u}p:k', '1'), '<a xmlns:p="v" ns1:k="1" xmlns:ns1="u"/>'],
  ['<a xmlns="u"/>', (e, at) => e.setAttr(at('*'), '{u}k', '1'), '<a xmlns="u" ns1:k="1" xmlns:ns1="u"/>'],
  [
    '<a xmlns:p="u" p:k="1" j="2"/>',
    (e, at) => e.setAttr(at('a'), '{u}k', '3').removeAttr(at('a'), 'j').removeAttr(at('a'), 'absent'),
    '<a xmlns:p="u" p:k="3"/>',
  ],
  ['<a/>', (e, at) => e.setAttr(at('a'), 'p:k', '1').setAttr(at('a'), 'xmlns:p', 'u'), '<a p:k="1" xmlns:p="u"/>'],
  [
    '<a k="1" j="2"/>',
    (e, at) => e.setText(at('//@k'), '3').rename(at('//@k'), 'n').remove(at('//@j')),
    '<a n="3"/>',
  ],
  ['<a xmlns="u"/>', (e, at) => e.insert(at('*'), 'last', parse('<b/>')), '<a xmlns="u"><b xmlns=""/></a>'],
  [
    '<a>1<![CDATA[2]]>3<b/></a>',
    (e, at) => e.setText(at('//text()'), '<').insert(at('//text()'), 'after', '&'),
    '<a>&lt;&amp;<b/></a>',
  ],
  ['<a><b><c/></b></a>', (e, at) => e.remove(at('//b')).remove(at('//c')).remove(at('//b')), '<a/>'],
  [
    '<a/>',
    (e, at) => e.replace(at('a'), parse('<b/>').root).insert(at('/'), 'first', parse('<!--c--><x/>').firstChild),
    '<!--c--><b/>',
  ],
])('%s becomes the next (%#)', (xml, change, expected) => expect(edited(xml, change)).toBe(expected))

test('a changed declaration changes the names below it', () => {
  const document = parse('<a xmlns="u"><b><c/></b></a>')
  expect(document.edit().setAttr(document.root, 'xmlns', 'v').close().selectOne('//*:c').namespaceUri).toBe('v')
})

test('text stays text in every mode of a parse', () => {
  for (const options of [
    { rawStrings: true },
    { symbols: 'extern' },
    { symbols: 'compress-all' },
    { namespaces: false },
    { positions: true },
  ]) {
    const change = (editor, at) => editor.setText(at('//b'), '&lt;').setAttr(at('//b'), 'k', '<')
    expect(edited('<a j="&amp;"><c>&amp;</c><b/></a>', change, options)).toBe(
      '<a j="&amp;"><c>&amp;</c><b k="&lt;">&amp;lt;</b></a>',
    )
  }
})

test('a repaired document, and a record, can be edited', async () => {
  expect(edited('<m:a><m:b/><c/></m:a>', (editor, at) => editor.setText(at('//c'), '1'), { lenient: true })).toBe(
    '<m:a><m:b/><c>1</c></m:a>',
  )
  const { value: record } = await records('<r xmlns:p="u"><a><p:b/></a></r>', 'a').next()
  expect(record.parent.edit().setAttr(record, 'k', '1').close().toString()).toBe('<a xmlns:p="u" k="1"><p:b/></a>')
})

test('what is removed is not in the image', () => {
  const document = parse('<a key="secret"><secret>secret</secret><b/></a>')
  const image = document
    .edit()
    .remove(document.root.firstChild)
    .setAttr(document.root, 'key', '')
    .close()
    .toImage()
  expect(Buffer.from(image).includes('secret')).toBe(false)
})

describe('a mistake', () => {
  const xml = '<a xmlns:p="u" k="1"><b><p:c/></b></a>'

  test.each([
    ['EDIT_CONFLICT', (e, at) => e.setText(at('//b'), '1').setText(at('//b'), '2')],
    ['EDIT_CONFLICT', (e, at) => e.setText(at('//b'), '1').remove(at('//b'))],
    ['EDIT_CONFLICT', (e, at) => e.remove(at('//b')).rename(at('//p:c'), 'd')],
    ['EDIT_CONFLICT', (e, at) => e.setText(at('//b'), '').insert(at('//p:c'), 'after', 't')],
    ['EDIT_CONFLICT', (e, at) => e.replace(at('//b'), '').setAttr(at('//b'), 'k', '1')],
    ['EDIT_CONFLICT', (e, at) => e.rename(at('//b'), 'x').rename(at('//b'), 'y')],
    ['EDIT_CONFLICT', (e, at) => e.setAttr(at('a'), 'k', '2').remove(at('//@k'))],
    ['EDIT_CONFLICT', (e, at) => e.removeAttr(at('a'), 'n').setAttr(at('a'), 'n', '2')],
    ['UNDECLARED_PREFIX', (e, at) => e.removeAttr(at('a'), 'xmlns:p')],
    ['UNDECLARED_PREFIX', (e, at) => e.rename(at('a'), 'q:a')],
    ['INVALID_NAME', (e, at) => e.rename(at('a'), 'a><x')],
    ['INVALID_NAME', (e, at) => e.setAttr(at('a'), '', '1')],
    ['INVALID_CHARACTER', (e, at) => e.setText(at('a'), '\0')],
    ['NO_ROOT', (e, at) => e.remove(at('a'))],
    ['OUTSIDE_ROOT', (e, at) => e.insert(at('a'), 'after', at('//b'))],
    ['BUILDER_MISUSE', (e, at) => e.setAttr(at('//@k'), 'k', '1')],
    ['BUILDER_MISUSE', (e, at) => e.insert(at('a'), 'last', at('//@k'))],
  ])('is %s (%#)', (code, change) => expect(errorOf(() => edited(xml, change)).code).toBe(code))

  test('in the arguments is thrown at once', () => {
    const document = parse(xml)
    expect(() => document.edit().remove(parse(xml).root)).toThrow(/another document/)
    expect(() => document.edit().insert(document.root, 'inside', '')).toThrow(TypeError)
    expect(() => document.edit().setText(undefined, '')).toThrow(TypeError)
  })
})

test('random changes give what a simple model gives', () => {
  const random = seeded(14)
  const { below, pick } = random
  const expanded = (node) => `{${node.namespaceUri ?? ''}}${node.localName}`
  const joined = (items) =>
    items.reduce((list, item) => {
      if (typeof item === 'string' && typeof list.at(-1) === 'string') list[list.length - 1] += item
      else if (item !== '') list.push(item)
      return list
    }, [])
  /** The items that a node becomes, with names by their meaning and without declarations. */
  function modelOf(node, changes = new Map()) {
    const {
      before = [],
      after = [],
      first = [],
      last = [],
      instead,
      text,
      name,
      attribute,
    } = changes.get(node.address) ?? {}
    if (instead !== undefined || node.kind !== 'element')
      return [...before, ...(instead ?? [node.kind === 'text' ? node.value : [node.kind, node.value]]), ...after]
    const attributes = new Map(
      node
        .attributes()
        .filter(({ name }) => !name.startsWith('xmlns'))
        .map((one) => [expanded(one), one.value]),
    )
    if (attribute !== undefined) attributes[attribute[1] === undefined ? 'delete' : 'set'](...attribute)
    const children =
      text !== undefined
        ? [text]
        : [...first, ...node.childNodes().flatMap((child) => modelOf(child, changes)), ...last]
    return [...before, [name ?? expanded(node), [...attributes], joined(children)], ...after]
  }

  for (let round = 0; round < 400; round++) {
    const document = parse(randomXml(random))
    const stock = [document, parse(randomXml(random))].flatMap(nodesOf).filter(({ kind }) => kind !== 'attribute')
    const editor = document.edit()
    const changes = new Map()
    const someName = () => `{${pick(['', 'urn:p', 'urn:d', 'urn:new'])}}${pick(['k', 'z'])}`
    function visit(node) {
      const change = {}
      changes.set(node.address, change)
      const isElement = node.kind === 'element'
      const put = (where, key = where) => {
        const content = below(3) === 0 ? '<&>' : pick(stock)
        change[key] = [...(change[key] ?? []), ...(typeof content === 'string' ? [content] : modelOf(content))]
        return key === 'instead' ? editor.replace(node, content) : editor.insert(node, where, content)
      }
      const isRoot = node.equals(document.root)
      while (!isRoot && below(12) === 0) put(pick(['before', 'after']))
      if (!isRoot && below(20) === 0) return put('', 'instead')
      if (!isRoot && below(20) === 0) return editor.remove(node) && Object.assign(change, { instead: [] })
      if (!isElement) return
      if (below(8) === 0) editor.rename(node, Object.assign(change, { name: someName() }).name)
      if (below(8) === 0) {
        change.attribute = [someName(), pick(['"\n', undefined])]
        editor[change.attribute[1] === undefined ? 'removeAttr' : 'setAttr'](node, ...change.attribute)
      }
      if (below(15) === 0) return editor.setText(node, Object.assign(change, { text: pick(['', ']]>']) }).text)
      while (below(12) === 0) put(pick(['first', 'last']))
      node.childNodes().forEach(visit)
    }
    visit(document.root)
    const result = load(editor.close().toImage())
    expect(modelOf(result.root)).toEqual(modelOf(document.root, changes))
    expect(modelOf(parse(result.toString()).root)).toEqual(modelOf(result.root))
  }
})

describe("a builder's prolog", () => {
  test('is written, and read back', () => {
    const doctype = { name: 'a', publicId: '-//A//B', systemId: 'a"b.dtd' }
    const text = new DocumentBuilder()
      .declaration({ standalone: true })
      .doctype(doctype)
      .begin('a')
      .end()
      .close()
      .toString()
    expect(text).toBe(
      `<?xml version="1.0" encoding="UTF-8" standalone="yes"?><!DOCTYPE a PUBLIC "-//A//B" 'a"b.dtd'><a/>`,
    )
    expect(parse(text).doctype).toEqual(doctype)
  })

  test('comes before that of an appended document', () =>
    expect(
      new DocumentBuilder().doctype({ name: 'b' }).append(parse('<!DOCTYPE a SYSTEM "s"><a/>')).close().toString(),
    ).toBe('<!DOCTYPE b><a/>'))

  test.each([
    [{ name: 'a><x' }, 'INVALID_NAME'],
    [{ name: 'a', publicId: 'p' }, 'INVALID_DOCTYPE'],
    [{ name: 'a', publicId: '"', systemId: '' }, 'INVALID_DOCTYPE'],
    [{ name: 'a', systemId: `"'` }, 'INVALID_DOCTYPE'],
  ])('cannot be %j', (doctype, code) =>
    expect(errorOf(() => new DocumentBuilder().doctype(doctype)).code).toBe(code),
  )

  test('cannot follow the root', () =>
    expect(errorOf(() => new DocumentBuilder().begin('a').declaration()).code).toBe('BUILDER_MISUSE'))
})
