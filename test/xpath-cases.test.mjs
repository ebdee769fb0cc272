// Expressions and values from the tests of pugixml and libxml2, read from ../shared/xpath-cases beside the clone.
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { errorOf, root, vsXml } from './support/index.mjs'

const file = join(root, '..', 'shared', 'xpath-cases', 'cases.json')
const cases = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : []

/** The node at a place such as `/1/3`, `/1/@id` or `/1/namespace::p`. */
function nodeAt(document, place) {
  const step = (node, name) => {
    if (name.startsWith('@')) return node.attributes().find((attribute) => attribute.name === name.slice(1))
    if (!name.startsWith('namespace::')) return node.select('node()')[name - 1]
    return node.select('namespace::*').find((namespace) => `namespace::${namespace.name}` === name)
  }
  return place.split('/').filter(Boolean).reduce(step, document)
}

function check({
  xml = '<r/>',
  options,
  context = '/',
  xpath,
  variables = {},
  namespaces,
  type,
  expected,
  tolerance,
}) {
  if (type === 'valid') return expect(vsXml.xpath(xpath).source).toBe(xpath)
  const document = vsXml.parse(xml, options)
  const nodesAt = (places) => places.map((place) => nodeAt(document, place))
  const values = Object.entries(variables).map(([name, value]) => [
    name,
    Array.isArray(value) ? nodesAt(value) : value,
  ])
  const evaluate = () => nodeAt(document, context).evaluate(xpath, { namespaces, variables: new Map(values) })
  if (type === 'error') return expect(errorOf(evaluate).code).toContain('XPATH')
  if (type === 'nodes') return expect(evaluate()).toEqual(nodesAt(expected))
  const converted = document.evaluate(`${type}($value)`, { variables: { value: evaluate() } })
  if (type !== 'number') return expect(converted).toBe(expected)
  const wanted = Number(expected)
  if (!Number.isFinite(wanted)) return expect(converted).toBe(wanted)
  expect(Math.abs(converted - wanted)).toBeLessThanOrEqual((tolerance ?? 1e-15) * Math.abs(wanted))
}

describe.skipIf(cases.length === 0 && !process.env.VS_XML_REQUIRE_SUITES)('the public XPath cases', () => {
  test('are there', () => expect(cases.length).toBeGreaterThan(3000))
  test.each(cases)('$source', check)
})
