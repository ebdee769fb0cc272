// What surrounds the records of a stream: ancestors, other roots, and warnings.
import { describe, expect, test } from 'vitest'
import { seeded, vsXml } from './support/index.mjs'
import { randomXml } from './support/random-xml.mjs'

const { parse, records, load } = vsXml

async function collect(stream, use = String) {
  const found = []
  for await (const record of stream) found.push(use(record))
  return found
}
const byteByByte = (text, encoding) => Array.from(Buffer.from(text, encoding), (byte) => Uint8Array.of(byte))

describe('ancestors', () => {
  const ancestors = true

  test('tell a record where it stands', async () => {
    const stream = records(
      '<c v="6"><create by="a"><node/></create><skipped/><delete><node/></delete></c>',
      'node',
      { ancestors },
    )
    const use = (node) => [node.parent.name, node.parent.attr('by'), node.evaluate('string(../../@v)'), node.path]
    expect(await collect(stream, use)).toEqual([
      ['create', 'a', '6', '/c/create/node'],
      ['delete', undefined, '6', '/c/delete/node'],
    ])
  })

  test.each(['owned', 'compress-all'])(
    'are those of the whole document, through many batches, with %s symbols',
    async (symbols) => {
      const xml = randomXml(seeded(5), 6000)
      const tag = (node) => [
        node.name,
        node.namespaceUri,
        node.attributes().map(({ name, namespaceUri, value }) => [name, namespaceUri, value]),
      ]
      const use = (node) => JSON.stringify([node.select('ancestor::*').map(tag), node.toString()])
      const expected = parse(xml).select("//*[name() = 'b'][not(ancestor::*[name() = 'b'])]").map(use)
      expect(await collect(records(xml, 'b', { ancestors, symbols }), use)).toEqual(expected)
    },
  )

  test('hold the record alone, and can be saved with it', async () => {
    const stream = records('<r k="1">t<a><x/></a><a>2<x/>3</a></r>', 'x', { ancestors })
    expect(await collect(stream, (x) => load(x.selectOne('/').toImage()).toString())).toEqual(
      Array(2).fill('<r k="1"><a><x/></a></r>'),
    )
  })

  test('are bounded', async () => {
    const wide = `<r${Array.from({ length: 5000 }, (_, n) => ` k${n}=""`).join('')}>${'<a/>'.repeat(5000)}</r>`
    await expect(collect(records(wide, 'a', { ancestors }), () => 0)).rejects.toThrow(
      /repeats 5001 ancestors and attributes/,
    )
    const deep = `<r k="${'v'.repeat(400)}">`.repeat(5)
    await expect(collect(records(deep, 'a', { ancestors, limits: { maxRecordBytes: 1000 } }))).rejects.toThrow(
      /open start tags/,
    )
  })
})

describe('fragments', () => {
  const fragments = true
  const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>`

  test.each([
    ['', []],
    ['<a>1</a>\n<!--c--><b/><a>2</a>', ['1', '2']],
    [
      `${declared('UTF-8')}<a>1</a>\n\ufeff${declared('utf-8')}\n<a>é</a><?xml version="1.0"?><a/>`,
      ['1', 'é', ''],
    ],
    [
      '<!DOCTYPE a [<!ENTITY e "1">]><a>&e;</a><a>&e;</a><!DOCTYPE a [<!ENTITY e "2">]><a>&e;</a>',
      ['1', '1', '2'],
    ],
  ])('%j', async (text, texts) => {
    for (const source of [text, byteByByte(text)])
      expect(await collect(records(source, '/a', { fragments }), (a) => a.text)).toEqual(texts)
  })

  test.each([
    ['<a/>text<a/>', 'OUTSIDE_ROOT'],
    ['<a/><a>', 'UNEXPECTED_END'],
    ['<a/><?xml version="1.0"?>', 'NO_ROOT'],
    ['<a xmlns:p="u"/><p:a/>', 'UNDECLARED_PREFIX'],
    ['<!DOCTYPE a [<!ENTITY e "1">]><a/><?xml version="1.0"?><a>&e;</a>', 'UNDEFINED_ENTITY'],
    [`${declared('UTF-8')}<a/>${declared('ISO-8859-1')}<a/>`, 'INVALID_ENCODING'],
    [`${declared('ISO-8859-1')}<a/><?xml version="1.0"?><a/>`, 'INVALID_ENCODING'],
    [`${declared('Shift_JIS')}<a/>${declared('UTF-8')}<a/>`, 'INVALID_ENCODING'],
  ])('%j is %s', (text, code) =>
    expect(collect(records(Buffer.from(text), 'a', { fragments }))).rejects.toMatchObject({ code }),
  )

  test('with lenient, text between the roots is skipped, and no root is', async () => {
    const stream = records('<a>1</a> INFO é\n<a>2</a>', 'a', { fragments, lenient: true })
    expect(await collect(stream)).toEqual(['<a>1</a>', '<a>2</a>'])
    expect(stream.warnings).toMatchObject([{ code: 'OUTSIDE_ROOT', offset: 9 }])
  })

  test('is named by the error that it would prevent', () =>
    expect(collect(records('<a/><a/>', 'a'))).rejects.toThrow('The fragments option'))
})

test('a stream lists its first hundred warnings, and those after the last record', async () => {
  const stream = records(`<r>${'<a>&</a>'.repeat(150)}&b;</r>`, 'a', { lenient: true })
  await collect(stream)
  expect(stream.warnings.map(({ code }) => code)).toEqual([
    ...Array(100).fill('INVALID_REFERENCE'),
    'TOO_MANY_WARNINGS',
    'UNDEFINED_ENTITY',
  ])
})
