import { parse } from '../../dist/index.mjs'
import { compare } from '../support/measure.mjs'

export const title = 'The time that ten times the input takes'

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('')
const items = (count) => `<r>${many(count, (n) => `<a><x n="${n}"/><b/></a><x/>`)}</r>`
const nested = (count) => `${'<a><b/>'.repeat(count)}${'</a>'.repeat(count)}`
const read = (xml) => parse(xml, { limits: { maxDepth: 1e6 } })

function parsing(xml) {
  const bytes = Buffer.from(xml)
  return () => read(bytes)
}

function using(xml, use) {
  const document = read(xml)
  return () => use(document)
}

const query = (make, path) => (count) => using(make(count), (document) => document.evaluate(`count(${path})`))
const cases = {
  '`//a/following-sibling::x[1]`': query(items, '//a/following-sibling::x[1]'),
  '`//a \\| //b \\| //x`': query(items, '//a | //b | //x'),
  '`//a//b`, flat': query(items, '//a//b'),
  '`//a//b`, nested': query(nested, '//a//b'),
  'attributes on one element': (count) => parsing(`<a${many(count, (n) => ` k${n}="v"`)}/>`),
  'declarations on one element': (count) =>
    parsing(`<a${many(count, (n) => ` xmlns:p${n}="u${n}" p${n}:k="v"`)}/>`),
  'names that collide in the cache': (count) =>
    parsing(`<r>${many(count, (n) => `<aaaaaaaa${1e6 + n}zzzzzzzz/>`)}</r>`),
  '`toObject`, nested': (count) => using(nested(count), (document) => document.toObject()),
  '`toString`, nested': (count) => using(nested(count), (document) => document.toString()),
}

export const run = () =>
  Object.entries(cases).map(([work, prepare]) => {
    const [small, large] = compare(prepare(10_000), prepare(100_000))
    return { work, '10,000, ms': small * 1e3, '100,000, ms': large * 1e3, ratio: large / small }
  })
