import { deepEqual } from 'node:assert'
import { inspect, isDeepStrictEqual } from 'node:util'
import { describe, expect, test } from 'vitest'
import { vsXml } from './support/index.mjs'

const xml =
  '<?go now?><r xmlns="u" xmlns:id="v" id="1" id:n="2">t<![CDATA[c]]><b k="x"><c>deep</c></b><!--m--><id:b/><b/>end</r>'
const document = vsXml.parse(xml)
const { root } = document
const kinds = (nodes) => nodes.map(({ kind }) => kind)

function succeeds(work) {
  try {
    work()
    return true
  } catch {
    return false
  }
}

describe('nodes', () => {
  test('link to each other', () => {
    const children = root.childNodes()
    expect(kinds(children)).toEqual(['text', 'cdata', 'element', 'comment', 'element', 'element', 'text'])
    children.forEach((child, index) => {
      expect(child.parent.equals(root)).toBe(true)
      expect([child.previousSibling?.address, child.nextSibling?.address]).toEqual([
        children[index - 1]?.address,
        children[index + 1]?.address,
      ])
    })
    expect(root.parent).toBe(document)
    expect([document.parent, document.nextSibling, document.previousSibling]).toEqual([
      undefined,
      undefined,
      undefined,
    ])
    expect(document.firstChild).toMatchObject({ kind: 'processing-instruction', name: 'go', value: 'now' })
  })

  test('attributes have a parent and no siblings', () => {
    const attribute = root.attributes()[3]
    expect(attribute).toMatchObject({
      kind: 'attribute',
      name: 'id:n',
      localName: 'n',
      prefix: 'id',
      namespaceUri: 'v',
      value: '2',
    })
    expect([
      attribute.parent.name,
      attribute.nextSibling,
      attribute.previousSibling,
      attribute.firstChild,
    ]).toEqual(['r', undefined, undefined, undefined])
  })

  test('are found by three forms of name', () => {
    expect(['b', 'id:b', '{u}b', '{v}b', '{*}b', '{}b', 'c'].map((name) => root.children(name).length)).toEqual([
      2, 1, 2, 1, 3, 0, 0,
    ])
    expect(['id', '{}id', '{*}id', '{u}id', '{v}n', 'n', 'xmlns:id'].map((name) => root.attr(name))).toEqual([
      '1',
      '1',
      '1',
      undefined,
      '2',
      undefined,
      'v',
    ])
    expect([root.descendants('c')[0].text, root.child('c')]).toEqual(['deep', undefined])
    for (const name of ['{u', 'b/c', '*', '@id']) expect(() => root.child(name)).toThrow(TypeError)
    expect(() => root.attr()).toThrow(TypeError)
  })

  test('have an address and a path', () => {
    const paths = root.childNodes().map(({ path }) => path)
    expect(paths).toEqual([
      '/r/text()[1]',
      '/r/text()[1]',
      '/r/b[1]',
      '/r/comment()',
      '/r/id:b',
      '/r/b[2]',
      '/r/text()[2]',
    ])
    expect([document.path, root.attributes()[2].path, inspect(root)]).toEqual(['/', '/r/@id', '[element /r]'])
    expect(document.at(root.address).equals(root)).toBe(true)
    expect(root.equals(vsXml.parse(xml).root)).toBe(false)
    expect([-1, 1e6, Number.NaN, 1.5].map((address) => document.at(address))).toEqual(Array(4).fill(undefined))
  })

  test('cannot be changed', () => {
    expect(() => Object.assign(root, { address: 3 })).toThrow(TypeError)
  })
})

describe('a cursor', () => {
  test('walks in document order', () => {
    const seen = []
    for (const cursor = document.cursor(); cursor.gotoNext(); ) seen.push(cursor.name ?? cursor.value)
    expect(seen).toEqual(['go', 'r', 't', 'c', 'b', 'c', 'deep', 'm', 'id:b', 'b', 'end'])
  })

  test('stays in its subtree, and stays put when it cannot move', () => {
    const cursor = root.child('b').cursor()
    expect([cursor.gotoParent(), cursor.gotoNextSibling(), cursor.gotoPreviousSibling()]).toEqual([
      false,
      false,
      false,
    ])
    expect([cursor.gotoFirstChild(), cursor.gotoNext(), cursor.gotoNext(), cursor.gotoFirstChild()]).toEqual([
      true,
      true,
      false,
      false,
    ])
    expect(cursor).toMatchObject({ kind: 'text', value: 'deep', name: undefined, attributeCount: 0 })
    expect([cursor.gotoParent(), cursor.gotoParent(), cursor.node.path, cursor.attr('k')]).toEqual([
      true,
      true,
      '/r/b[1]',
      'x',
    ])
  })

  test('moves between siblings', () => {
    const cursor = root.cursor()
    cursor.gotoFirstChild()
    while (cursor.gotoNextSibling());
    const backwards = [cursor.kind]
    while (cursor.gotoPreviousSibling()) backwards.push(cursor.kind)
    expect(backwards.reverse()).toEqual(kinds(root.childNodes()))
  })

  test('reads attributes as written', () => {
    const cursor = root.cursor()
    expect([cursor.attributeCount, cursor.attributeName(1), cursor.attributeValue(1)]).toEqual([
      4,
      'xmlns:id',
      'v',
    ])
    for (const index of [-1, 4, 0.5, undefined]) expect(() => cursor.attributeValue(index)).toThrow(RangeError)
  })
})

describe('a deep comparison of handles', () => {
  const isEqualBy = [
    isDeepStrictEqual,
    (left, right) => succeeds(() => deepEqual(left, right)),
    (left, right) => succeeds(() => expect(left).toEqual(right)),
  ]
  const verdicts = (left, right) => [...new Set(isEqualBy.map((isEqual) => isEqual(left, right)))]
  const other = vsXml.parse(xml.replace('deep', 'else'))
  const archive = () => new vsXml.ArchiveBuilder().add('a', xml).close()

  test('tells documents, nodes, cursors and archives apart', () => {
    const [first, , last] = root.children()
    const pairs = [
      [document, other],
      [root, other.root],
      [first, last],
      [root.attributes(), other.root.attributes()],
      [root.firstChild, root.selectOne('text()')],
      [first.cursor(), last.cursor()],
      [root.cursor(), other.root.cursor()],
      [archive(), archive()],
    ]
    for (const pair of pairs) expect(verdicts(...pair)).toEqual([false])
  })

  test('finds two handles of one node equal', () => {
    expect(verdicts(root.children(), root.select('*'))).toEqual([true])
  })

  test('a node is not plain data', () => expect(() => vsXml.fromObject({ a: root })).toThrow(TypeError))
})
