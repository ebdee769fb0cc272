// Generated documents and expressions, against libxml2. Where it departs from XPath 1.0, the standard decides, and the
// generator avoids the case; xpath.test.mjs has the standard's answer for each:
// - it reads "1e3" as a number, and writes numbers with 15 digits and exponents (sections 4.4 and 4.2 allow neither);
// - it keeps CDATA apart from adjacent text (section 5.7);
// - its following axis of an attribute skips the element's children (section 2.2: they come after the attribute).
// The order of one element's namespace nodes is left to the implementation, so those are only counted.
import { XmlDocument } from 'libxml2-wasm'
import { expect, test } from 'vitest'
import { seeded, vsXml } from './support/index.mjs'

const namespaces = { p: 'urn:p' }
const axes = [
  'child',
  'descendant',
  'descendant-or-self',
  'parent',
  'ancestor',
  'ancestor-or-self',
  'following',
  'following-sibling',
  'preceding',
  'preceding-sibling',
  'self',
]

function generator(seed) {
  const { below, pick } = seeded(seed)
  const repeat = (most, make) => Array.from({ length: below(most + 1) }, make)
  const word = () => pick(['1', '2', ' 3 ', '-1.5', 'x', 'y z', 'é😀'])
  let serial = 0
  function element(depth) {
    const name = pick(['a', 'b', 'p:a'])
    const attributes = ['k', 'p:k', 'xml:lang'].filter(() => below(3) === 0).map((key) => ` ${key}="${word()}"`)
    const declaration = depth === 0 ? ' xmlns:p="urn:p"' : pick(['', '', '', ' xmlns:q="urn:q"'])
    const child = () =>
      pick([
        () => element(depth + 1),
        () => element(depth + 1),
        word,
        () => `<!--${word()}-->`,
        () => `<?t ${serial++}?>`,
      ])()
    return `<${name} n="${serial++}"${declaration}${attributes.join('')}>${repeat(Math.max(0, 8 - 2 * depth), child).join('')}</${name}>`
  }

  const test = () =>
    pick([
      'a',
      'b',
      'p:a',
      'p:*',
      '*',
      '*',
      'node()',
      'node()',
      'text()',
      'comment()',
      "processing-instruction('t')",
    ])
  const predicate = (depth) =>
    `[${pick([() => 1 + below(3), () => 'last()', () => `position() ${relation()} ${1 + below(3)}`, () => boolean(depth), () => nodes(depth), () => number(depth)])()}]`
  const step = (depth) =>
    below(8) === 0
      ? pick(['.', '..'])
      : `${pick(['', `${pick(axes)}::`])}${test()}${depth > 0 ? repeat(2, () => predicate(depth - 1)).join('') : ''}`
  const path = (depth) =>
    pick(['', '', '/', '//', './/']) + [step(depth), ...repeat(2, () => step(depth))].join(pick(['/', '/', '//']))
  const tree = (depth) =>
    pick([
      path,
      path,
      path,
      (next) => `(${path(next)} | ${path(next)})`,
      (next) => `(${path(next)})${predicate(0)}`,
    ])(depth - 1)
  const nodes = (depth) =>
    depth < 0 ? pick(['.', '@k', '*']) : tree(depth) + pick(['', '', '', '/@k', '//@*', '/@p:k/..', '/@*[2]'])
  const relation = () => pick(['=', '!=', '<', '<=', '>', '>='])
  const any = (depth) => pick([nodes, nodes, number, string, boolean])(depth - 1)
  const choose = (depth, simple, ...makers) => (depth < 0 ? simple : pick(makers)())
  const number = (depth) =>
    choose(
      depth,
      String(below(4)),
      () => `count(${nodes(depth - 1)})`,
      () => `string-length(${string(depth - 1)})`,
      () => `count(${tree(depth)}/namespace::*)`,
      () => `${pick(['floor', 'ceiling', 'round'])}(sum(${tree(depth)}/@k) div 2)`,
      () => `(${number(depth - 1)} ${pick(['+', '-', '*', 'mod'])} -${number(depth - 1)})`,
    )
  const string = (depth) =>
    choose(
      depth,
      `'${word()}'`,
      () => `${pick(['string', 'name', 'local-name', 'namespace-uri', 'normalize-space'])}(${nodes(depth - 1)})`,
      () => `concat(${any(depth)}, ${any(depth)})`,
      () => `substring(${string(depth - 1)}, ${number(depth - 1)}, ${number(depth - 1)})`,
      () => `substring-${pick(['before', 'after'])}(${any(depth)}, ${string(-1)})`,
      () => `translate(${string(depth - 1)}, ${string(-1)}, ${string(-1)})`,
    )
  const boolean = (depth) =>
    choose(
      depth,
      pick(['true()', "lang('x')", 'not(*)']),
      () => `(${any(depth)} ${relation()} ${any(depth)})`,
      () => `(${any(depth)} ${relation()} ${any(depth)})`,
      () => `(${any(depth)} ${pick(['and', 'or'])} not(${any(depth)}))`,
      () => `${pick(['contains', 'starts-with'])}(${any(depth)}, ${string(-1)})`,
    )
  return { document: () => `<?t first?>${element(0)}`, expression: () => pick([nodes, nodes, any])(2 + below(2)) }
}

/** Says which node this is, in either library. */
const IDENTITY =
  "concat(count(ancestor::node()), ' ', count(../preceding::node()), ' ', count(preceding-sibling::node()), ' ', name(), ' ', .)"

test.each([1, 2, 3, 4])('agrees with libxml2 (seed %i)', (seed) => {
  const generate = generator(seed)
  let found = 0
  for (let round = 0; round < 25; round++) {
    const xml = generate.document()
    const own = vsXml.parse(xml).root
    const peer = XmlDocument.fromString(xml)
    const inPeer = (expression) => peer.root.eval(expression, namespaces)
    for (let count = 0; count < 80; count++) {
      const expression = generate.expression()
      const value = own.evaluate(expression, { namespaces })
      if (!Array.isArray(value)) {
        expect({ xml, expression, value }).toEqual({ xml, expression, value: inPeer(expression) })
        continue
      }
      // The peer is asked whether its node at each place has the same identity.
      const holds = (node, index) =>
        inPeer(`boolean((${expression})[${index + 1}][${IDENTITY} = "${node.evaluate(IDENTITY)}"])`)
      expect({
        xml,
        expression,
        size: value.length,
        differs: value.findIndex((node, index) => !holds(node, index)),
      }).toEqual({ xml, expression, size: inPeer(`count(${expression})`), differs: -1 })
      expect(own.selectOne(expression, { namespaces })?.address).toBe(value[0]?.address)
      found += value.length
    }
    peer.dispose()
  }
  expect(found).toBeGreaterThan(1000)
})
