import { createRequire } from 'node:module'
import { expect, test } from 'vitest'
import { seeded, vsXml } from './support/index.mjs'
import { nodesOf, randomXml } from './support/random-xml.mjs'

const { parse, parseAsync, records, load } = vsXml
const positions = true
const cut = (bytes, { position }) => bytes.subarray(position.offset, position.end)

/** What the bytes of a node parse to alone, and what they must. */
function readBack(node, text) {
  const plain = { namespaces: false }
  if (node.kind === 'attribute') {
    const [attribute] = parse(`<w ${text}/>`, plain).root.attributes()
    return [
      [attribute.name, attribute.value],
      [node.name, node.value],
    ]
  }
  const show = (one) => [
    one.kind,
    one.name,
    one.value,
    ...[...(one.attributes?.() ?? []), ...one.childNodes()].map(show),
  ]
  return [parse(`<w>${text}</w>`, plain).root.childNodes().map(show), [show(node)]]
}

/** The line and column at each offset of a text, for an encoding that gives a character this many bytes. */
function placesIn(text, sizeOf, offset) {
  const places = new Map()
  let [line, column, last] = [1, 1, '']
  for (const character of text) {
    places.set(offset, { line, column })
    offset += sizeOf(character)
    if (character === '\r' || (character === '\n' && last !== '\r')) line++
    column = character === '\r' || character === '\n' ? 1 : column + 1
    last = character
  }
  return places
}

test.each([
  ['utf8', 6, 150, {}],
  ['utf8', 1500, 1, {}],
  ['utf8', 400, 1, { symbols: 'compress-all' }],
  ['utf8', 400, 1, { lenient: true }],
  ['utf16le', 400, 1, {}],
])(
  'in %s, with %i parts, the bytes at each position parse to the same node (%i documents, %j)',
  (encoding, size, count, options) => {
    const random = seeded(size)
    for (let round = 0; round < count; round++) {
      const text = randomXml(random, size)
      const bytes = Buffer.from(`\ufeff${text}`, encoding)
      const sizeOf = (character) => Buffer.byteLength(character, encoding)
      const places = placesIn(text, sizeOf, sizeOf('\ufeff'))
      const nodes = nodesOf(parse(bytes, { positions, ...options }))
      const pairs = nodes.map((node) => readBack(node, cut(bytes, node).toString(encoding)))
      expect(JSON.stringify(pairs.map(([found]) => found))).toBe(JSON.stringify(pairs.map(([, wanted]) => wanted)))
      expect(nodes.map(({ position: { line, column } }) => ({ line, column }))).toEqual(
        nodes.map(({ position }) => places.get(position.offset)),
      )
    }
  },
)

test.each([7, 5000, 1e6])('records in chunks of %i have the positions of the whole', async (size) => {
  const bytes = Buffer.from(randomXml(seeded(size), size === 7 ? 100 : 2500))
  const all = (element) => [element, ...element.attributes(), ...nodesOf(element)].map((node) => node.position)
  const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
    bytes.subarray(index * size, (index + 1) * size),
  )
  const { root } = parse(bytes, { positions })
  for (const ancestors of [false, true]) {
    const found = []
    for await (const record of records(chunks, '/r/*', { positions, ancestors })) {
      found.push(all(record))
      expect(record.parent.position).toEqual(
        ancestors ? { ...root.position, end: bytes.indexOf('>') + 1 } : undefined,
      )
    }
    expect(found).toEqual(root.children().map(all))
  }
})

test('parseAsync gives them, and borrowing keeps them', async () => {
  const bytes = Buffer.from(randomXml(seeded(2), 2500))
  const all = (document) => nodesOf(document).map((node) => node.position)
  const document = await parseAsync(bytes, { positions })
  createRequire(import.meta.url)('vs-xml/cpp').borrow(document)
  expect(all(document)).toEqual(all(parse(bytes, { positions })))
})

test('what an entity adds stands at its reference, and a default nowhere', () => {
  const bytes = Buffer.from(
    '<!DOCTYPE a [<!ENTITY e "x<b k=\'1\'/>"><!ENTITY t "y"><!ATTLIST a d CDATA "1">]><a>1&t;2&e;3</a>',
  )
  const [a, d, ...rest] = nodesOf(parse(bytes, { positions }))
  expect([a.position.end, d.position]).toEqual([bytes.length, undefined])
  expect(rest.map((node) => `${cut(bytes, node)}`)).toEqual(['1&t;2&e;', '&e;', '&e;', '3'])
})

test('text that is joined covers all of its parts', () => {
  const bytes = Buffer.from('<a>1<!--c-->2<![CDATA[3]]><b/></a>')
  const { root } = parse(bytes, { positions, comments: false })
  expect(`${cut(bytes, root.firstChild)} ${cut(bytes, root.selectOne('text()'))}`).toBe(
    '1<!--c-->2 1<!--c-->2<![CDATA[3]]>',
  )
})

test('repaired bytes count as they stand in the input', () => {
  const bytes = Buffer.from('<a>\xe9\x01<b k="\xe9"/></a>', 'latin1')
  expect(parse(bytes, { positions, lenient: true }).root.child('b').position).toEqual({
    line: 1,
    column: 6,
    offset: 5,
    end: 15,
  })
})

test('a node ends before a character that lenient drops, wherever a stream is cut', async () => {
  const input = Buffer.from('<a><b>x\0</b>\0\0<c/>\0</a>\0')
  const options = { positions, lenient: true }
  const sourcesIn = (root) => [root, ...root.children()].map((node) => `${cut(input, node)}`)
  const expected = [`${input.subarray(0, -1)}`, '<b>x\0</b>', '<c/>']
  expect(sourcesIn(parse(input, options).root)).toEqual(expected)
  for (let at = 1; at < input.length; at++) {
    const found = []
    for await (const record of records([input.subarray(0, at), input.subarray(at)], 'a', options))
      found.push(...sourcesIn(record))
    expect(found).toEqual(expected)
  }
})

test('there are none without the option, and an image keeps none', () => {
  const document = parse('<a/>', { positions })
  expect(document.root.position).toEqual({ line: 1, column: 1, offset: 0, end: 4 })
  expect([parse('<a/>').root.position, document.position, load(document.toImage()).root.position]).toEqual([
    undefined,
    undefined,
    undefined,
  ])
  expect(document.toImage()).toEqual(parse('<a/>').toImage())
})
