// Names, keys, object shapes and verdicts outlive a document. No result may depend on what came before it.
import { expect, test } from 'vitest'
import { outline, runScript, seeded, vsXml } from './support/index.mjs'

const { parse, fromObject, load, x } = vsXml

const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('')
/** More than a shape needs to get generated code. */
const HOT = 600

/** What `toObject` must give, worked out from the nodes. */
function modelOf(element) {
  const children = element.children()
  const texts = element.childNodes().filter(({ kind }) => kind === 'text' || kind === 'cdata')
  if (children.length === 0 && element.attributes().length === 0) return element.text
  const value = Object.fromEntries(element.attributes().map(({ name, value }) => [`@${name}`, value]))
  for (const [name, group] of groupsOf(children)) value[name] = group.length === 1 ? group[0] : group
  if (children.length === 0 && texts.length > 0) value['#text'] = element.text
  return value
}

function groupsOf(elements) {
  const groups = new Map()
  for (const element of elements) {
    if (!groups.has(element.name)) groups.set(element.name, [])
    groups.get(element.name).push(modelOf(element))
  }
  return groups
}

test('objects are right through thousands of shapes, which overflow every cache', () => {
  const { below, pick } = seeded(12)
  const text = () => pick(['', 'a', 'tea &amp; cake', 'é語😀', 'x'.repeat(below(3000)), '語'.repeat(below(700))])
  const element = (depth) => {
    const name = `n${below(pick([3, 3000]))}`
    const attributes = repeat(below(3), (index) => ` k${index}-${below(pick([2, 500]))}="${text()}"`)
    const content = depth === 0 || below(3) === 0 ? text() : repeat(below(6), () => `\n${element(depth - 1)}`)
    return `<${name}${attributes}>${content}</${name}>`
  }
  for (let count = 0; count < 2500; count++) {
    const { root } = parse(element(3))
    expect(JSON.stringify(root.toObject())).toBe(JSON.stringify({ [root.name]: modelOf(root) }))
  }
})

test('a large document, whose repeated strings are made once, gives the same objects', () => {
  const { root } = parse(
    `<r>${repeat(30_000, (n) => `<i k="v${n % 5000}"><a>t${n % 7}</a><b>é${n % 90}</b></i>`)}</r>`,
  )
  expect(JSON.stringify(root.toObject())).toBe(JSON.stringify({ r: modelOf(root) }))
})

test('keys stay text in a hot shape', () => {
  const attributePrefix = '": (globalThis.broken = 1), "\\\u2028'
  const document = parse(`<r>${repeat(HOT, () => '<i k="1"><__proto__><p>1</p></__proto__><toString/></i>')}</r>`)
  for (let count = 0; count < 2; count++) {
    const last = document.toObject({ attributePrefix }).r.i.at(-1)
    expect(Object.getPrototypeOf(last)).toBe(Object.prototype)
    expect(Object.entries(last)).toEqual([
      [`${attributePrefix}k`, '1'],
      ['__proto__', { p: '1' }],
      ['toString', ''],
    ])
  }
  expect(globalThis.broken).toBeUndefined()
})

test('a process that forbids code from strings gets the same objects', () => {
  const script = `console.log(JSON.stringify(vsXml.parse('<r>' + '<i k="1"><a>2</a></i>'.repeat(${HOT}) + '</r>').toObject()))`
  expect(JSON.parse(runScript(script, { flags: ['--disallow-code-generation-from-strings'] }))).toEqual({
    r: { i: Array(HOT).fill({ '@k': '1', a: '2' }) },
  })
})

test('old documents keep their names while a hundred thousand new ones pass', () => {
  const make = (n) =>
    `<p:r${n} xmlns:p="u${n}">${repeat(50, (index) => `<p:e${n}-${index} a${n}="1"/>`)}</p:r${n}>`
  const kept = Array.from({ length: 2000 }, (_, n) => {
    const document = parse(make(n))
    if (n % 2 === 0) expect(document.root.firstChild.name).toBe(`p:e${n}-0`)
    return document
  })
  for (let n = 0; n < kept.length; n += 7) expect(outline(kept[n])).toEqual(outline(load(kept[n].toImage())))
  expect(kept[1].root.children().at(-1).namespaceUri).toBe('u1')
})

test('one spelling in two namespaces is two names, for a shape too', () => {
  const shape = x.string('/r/n:a').optional()
  const options = { namespaces: { n: 'one' } }
  const found = ['one', 'two', 'one'].map((uri) =>
    parse(`<r xmlns:p="${uri}"><p:a>1</p:a></r>`).extract(shape, options),
  )
  expect(found).toEqual(['1', undefined, '1'])
})

test('an image does not depend on the documents before it', () => {
  const xml = '<?xml version="1.0"?><r xmlns="u" xmlns:p="v"><p:a p:k="&lt;">t</p:a><a k="2"/><a xmlns="w"/></r>'
  const first = runScript(
    `console.log(Buffer.from(vsXml.parse(${JSON.stringify(xml)}).toImage()).toString('hex'))`,
  )
  parse('<a xmlns:p="w" k="1"><r p:k="2"/></a>')
  for (let count = 0; count < 3; count++) expect(Buffer.from(parse(xml).toImage()).toString('hex')).toBe(first)
})

test('ever new names do not grow memory', () => {
  const script = `let n = 0
    const sizeAfter = (count) => {
      while (count-- > 0) {
        const xml = Array.from({ length: 20 }, () => '<e' + n++ + ' a' + n + '="1"/>').join('')
        const document = vsXml.parse('<r xmlns="u' + n + '">' + xml + '</r>')
        vsXml.fromObject(document.toObject())
        document.root.children().map((child) => child.name)
      }
      gc()
      return process.memoryUsage()
    }
    const before = sizeAfter(4000), after = sizeAfter(16000)
    console.log(JSON.stringify([after.heapUsed - before.heapUsed, after.rss - before.rss]))`
  const [heap, rss] = JSON.parse(runScript(script, { flags: ['--expose-gc'] }))
  expect(heap).toBeLessThan(8e6)
  expect(rss).toBeLessThan(40e6)
})

test('objects of any depth go there and back', () => {
  const xml = `${'<a k="1">'.repeat(5000)}x${'</a><b/>'.repeat(4999)}</a>`
  expect(fromObject(parse(xml, { limits: { maxDepth: 5000 } }).toObject()).toString()).toBe(xml)
})

test('a change to the entities is seen by the next parse, and a getter may parse in turn', () => {
  const entities = { e: '1' }
  expect(parse('<a>&e;</a>', { entities }).text).toBe('1')
  entities.e = '2'
  Object.defineProperty(entities, 'f', { enumerable: true, get: () => parse('<inner><i>3</i></inner>').root.name })
  expect(parse('<a><b>&e;&f;</b></a>', { entities }).toObject()).toEqual({ a: { b: '2inner' } })
  expect(parse('<a><b>&f;</b></a>', { entities }).root.firstChild.name).toBe('b')
  entities.e = 5
  expect(() => parse('<a>&e;</a>', { entities })).toThrow(TypeError)
})
