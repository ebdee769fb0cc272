import { describe, expect, test } from 'vitest'
import { errorOf, vsXml } from './support/index.mjs'

const { parse, x, xpath, DocumentBuilder } = vsXml
const document = parse(
  `<!DOCTYPE r [<!ATTLIST a key ID #IMPLIED>]><r xmlns:p="u" xml:lang="en-GB"><a key="one" n="1">x<![CDATA[y]]>z<b/></a><a xml:id="two" n="2"><![CDATA[]]></a><p:a n="3"/><div>6</div></r>`,
)
const paths = (...values) => document.select(...values).map(({ path }) => path)

test.each([
  ['1 div 3', 1 / 3],
  ['string(1000000 * 1000000 * 1000000 * 1000)', '1000000000000000000000'],
  ['string(1 div 10000000)', '0.0000001'],
  ["concat(0 div 0, ' ', -1 div 0, ' ', -0, ' ', 0.1 + 0.2)", 'NaN -Infinity 0 0.30000000000000004'],
  ["number(' -12.50 ')", -12.5],
  ["number('0.1234567890123456789')", 0.12345678901234568],
  ["concat(number('1e3'), number('+1'), number(''), number('.'))", 'NaNNaNNaNNaN'],
  ['concat(round(2.5), round(-2.5), round(0.49999999999999994), 1 div round(-0.2))', '3-20-Infinity'],
  ['-5 mod 2', -1],
  ['- - "3"', 3],
  ['/r/div div /r/div * 2', 2],
  [
    "concat(substring('12345', 1.5, 2.6), '|', substring('12345', 0, 3), '|', substring('12345', -42, 1 div 0), '|', substring('12345', -1 div 0, 1 div 0))",
    '234|12|12345|',
  ],
  ["concat(string-length('a😀é'), substring('a😀é', 2, 1), translate('a😀é-', '😀aa-', 'x語y'))", '3😀語xé'],
  ["translate('--aaa--', 'abc-', 'ABC')", 'AAA'],
  ["normalize-space(' a \n\t b ')", 'a b'],
  ["concat(count(//*[lang('EN')]), count(//*[lang('en-G')]))", '60'],
  ["sum(id('two one none')/@n)", 3],
  ['count(/r/@*)', 1],
  ['count(//a/node())', 2],
  ['string(//a/text())', 'xyz'],
  [
    'concat(//@n = 2, //@n != 2, //@n > //@n, //none = //none, //none != 1, //none = false())',
    'truetruetruefalsefalsetrue',
  ],
  ['3 > 2 > 1', false],
  ['string(//a[2]/@n/following::*[1]/@n)', '3'],
  ['name(//a[1]/@n/following::*[1])', 'b'],
])('%s', (expression, expected) => expect(document.evaluate(expression)).toBe(expected))

test('adjacent text and CDATA are one node, from wherever one starts', () => {
  const [run] = document.select('//text()')
  expect([run.kind, run.text, run.value, run.nextSibling.name]).toEqual(['text', 'xyz', 'xyz', 'b'])
  expect(new DocumentBuilder().begin('n').append(run).end().close().text).toBe('xyz')
  expect(run.toString()).toBe('x<![CDATA[y]]>z')
  expect(document.root.firstChild.childNodes()[2].evaluate('string()')).toBe('xyz')
})

test('adjacent text and CDATA stay whole by address, as a context and under a cursor', () => {
  const other = parse('<a><b/><![CDATA[x]]>y<![CDATA[z]]></a>')
  const run = other.selectOne('a/text()')
  const piece = other.root.childNodes()[1]
  expect([other.at(run.address).text, other.at(run.address).equals(run), piece.equals(run)]).toEqual([
    'xyz',
    true,
    false,
  ])
  expect([other.at(piece.address).text, other.at(run.address + 0.25), other.at(run.address + 1)]).toEqual([
    'x',
    undefined,
    undefined,
  ])
  expect([run.evaluate('string()'), other.evaluate('string($run)', { variables: { run } })]).toEqual([
    'xyz',
    'xyz',
  ])
  expect([run.parent.name, run.previousSibling.name, run.nextSibling]).toEqual(['a', 'b', undefined])
  expect([run, piece.nextSibling].map((node) => node.extract(x.string()))).toEqual(['xyz', 'xyz'])
  const cursor = run.cursor()
  expect([cursor.kind, cursor.value, cursor.node.equals(run), cursor.gotoNext()]).toEqual([
    'text',
    'xyz',
    true,
    false,
  ])
})

test('namespace nodes belong to their element', () => {
  const nodes = document.select('//b/namespace::*')
  expect(nodes.map(({ kind, name, value }) => [kind, name, value])).toEqual([
    ['namespace', 'xml', 'http://www.w3.org/XML/1998/namespace'],
    ['namespace', 'p', 'u'],
  ])
  expect([nodes[1].parent.name, nodes[1].evaluate('name(..)'), nodes[1].toString(), nodes[1].firstChild]).toEqual([
    'b',
    'b',
    'xmlns:p="u"',
    undefined,
  ])
  expect(document.at(nodes[1].address).equals(nodes[1])).toBe(true)
  expect([document.evaluate('count(//namespace::p)'), nodes[0].equals(nodes[1])]).toEqual([6, false])
})

describe('prefixes', () => {
  test('resolve through the options, then through the root', () => {
    expect(paths('//p:a')).toEqual(['/r/p:a'])
    expect(paths('//q:*', { namespaces: { q: 'u' } })).toEqual(['/r/p:a'])
    expect(paths('//p:a', { namespaces: { p: 'other' } })).toEqual([])
    expect(paths(xpath('//q:a', { namespaces: { q: 'u' } }))).toEqual(['/r/p:a'])
    expect(paths('//*:a')).toHaveLength(3)
  })

  test('the default applies to elements only', () =>
    expect(paths('//a/@n', { namespaces: { '': 'u' } })).toEqual(['/r/p:a/@n']))

  test('are part of the name where namespaces are off', () => {
    expect(parse('<p:a p:k="v"/>', { namespaces: false }).evaluate('string(/p:a/@p:k)')).toBe('v')
  })
})

test('variables stay values', () => {
  expect(paths('//a[@key = $key]', { variables: { key: "' or '1'='1" } })).toEqual([])
  expect(paths('/r/a[$at][$on]', { variables: { at: 2, on: true } })).toEqual(['/r/a[2]'])
  expect(paths('$set[1]/@n', { variables: { set: document.select('//a').reverse() } })).toEqual(['/r/a[1]/@n'])
  expect(() => document.select('$node', { variables: { node: parse('<a/>').root } })).toThrow(TypeError)
})

test('raw strings compare as their characters', () => {
  expect(parse('<a k="&lt;">&#65;&amp;</a>', { rawStrings: true }).evaluate("/a[@k = '<'] = 'A&'")).toBe(true)
})

test('the first node is right wherever it stands', () => {
  const large = parse(`<r>${Array.from({ length: 9000 }, (_, index) => `<a n="${index}"><b/></a>`).join('')}</r>`)
  for (const n of [0, 84, 85, 700, 8999]) {
    expect(large.selectOne(`//a[@n >= ${n}]/b`).parent.attr('n')).toBe(String(n))
    expect(large.evaluate(`number((//a)[${n + 1}]/@n)`)).toBe(n)
  }
  expect([
    large.selectOne('/r/a[last()]').attr('n'),
    large.selectOne('//none'),
    large.select('//b').length,
  ]).toEqual(['8999', undefined, 9000])
})

test('a compiled expression outlives the cache, on any document', () => {
  const compiled = xpath('count(//a)')
  for (let index = 0; index < 1500; index++) expect(document.evaluate(`${index}`)).toBe(index)
  expect([document.evaluate(compiled), parse('<a/>').evaluate(compiled)]).toEqual([2, 1])
})

test.each([
  ['//a[@n = ]', 'XPATH_SYNTAX', 10],
  ['', 'XPATH_SYNTAX', 1],
  ['a b', 'XPATH_SYNTAX', 3],
  ["é = 'open", 'XPATH_SYNTAX', 5],
  ['sideways::a', 'XPATH_SYNTAX', 1],
  ['concat(1)', 'XPATH_SYNTAX', 1],
  ['a[matches(., "x")]', 'XPATH_UNDEFINED', 3],
  ['//none/q:a', 'XPATH_UNDEFINED', 8],
  ['a[$absent]', 'XPATH_UNDEFINED', 3],
  ['a | 1', 'XPATH_TYPE', 5],
  ['count(//a)', 'XPATH_TYPE', 1],
  ['('.repeat(100_000), 'LIMIT_XPATH_DEPTH', 101],
])('an error points at its place (%#)', (expression, code, column) => {
  expect(errorOf(() => document.select(expression))).toMatchObject({
    code,
    column,
    excerpt: expect.stringContaining('^'),
  })
})

test('length is not nesting', () => {
  expect(document.evaluate(`${'1+'.repeat(50_000)}1`)).toBe(50_001)
  expect(document.evaluate(`${'-'.repeat(50_001)}1`)).toBe(-1)
})

test.each(['$foo:', '$:a', '$a:b:c', '$a::b', '$a:1', '$ a', '$'])('%s is not a variable', (source) =>
  expect(errorOf(() => vsXml.xpath(source)).code).toBe('XPATH_SYNTAX'),
)
