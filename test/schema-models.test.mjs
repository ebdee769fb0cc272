// Content models and patterns against a second opinion, and input that is made to take long.
import { describe, expect, test } from 'vitest'
import { errorOf, seeded, vsXml } from './support/index.mjs'
import { holding, schemaOf } from './support/schemas.mjs'

const COUNTS = [
  [1, 1],
  [1, 1],
  [0, 1],
  [0, Number.POSITIVE_INFINITY],
  [1, Number.POSITIVE_INFINITY],
  [2, 2],
  [1, 2],
  [2, 3],
  [0, 3],
  [3, Number.POSITIVE_INFINITY],
]

function randomModel(random, depth) {
  const [min, max] = random.pick(COUNTS)
  if (depth === 0 || (depth < 3 && random.below(3) === 0)) return { min, max, name: random.pick([...'abcd']) }
  const parts = Array.from({ length: 1 + random.below(3) }, () => randomModel(random, depth - 1))
  return { min, max, kind: random.pick(['sequence', 'choice']), parts }
}

function asParticle({ min, max, name, kind, parts }) {
  const counts = `minOccurs="${min}" maxOccurs="${Number.isFinite(max) ? max : 'unbounded'}"`
  return name
    ? `<xs:element name="${name}" ${counts}/>`
    : `<xs:${kind} ${counts}>${parts.map(asParticle).join('')}</xs:${kind}>`
}

const asPattern = ({ min, max, name, kind, parts }) =>
  `${name ?? `(${parts.map(asPattern).join(kind === 'choice' ? '|' : '')})`}{${min},${Number.isFinite(max) ? max : ''}}`

/** Where in `word` a match of the model can end, if it starts at any of `starts`. */
function ends(model, word, starts) {
  const once = (from) => {
    if (model.name) return from.filter((at) => word[at] === model.name).map((at) => at + 1)
    if (model.kind === 'sequence') return model.parts.reduce((reached, part) => ends(part, word, reached), from)
    return [...new Set(model.parts.flatMap((part) => ends(part, word, from)))]
  }
  const found = new Set()
  for (
    let turn = 0, reached = starts;
    turn <= Math.min(model.max, model.min + word.length) && reached.length > 0;
    turn++
  ) {
    if (turn >= model.min) for (const at of reached) found.add(at)
    reached = once(reached)
  }
  return [...found]
}

/** A word that nearly suits the model. */
function randomWord(random, model) {
  const spell = ({ min, max, name, kind, parts }) =>
    Array.from(
      { length: Math.min(min + random.below(3), max) },
      () => name ?? (kind === 'choice' ? [random.pick(parts)] : parts).map(spell).join(''),
    ).join('')
  const word = [...spell(model).slice(0, 24)]
  if (random.below(2) === 0)
    word.splice(random.below(word.length + 1), random.below(2), random.pick(['', ...'abcd']))
  return word.join('')
}

const patternSchema = (pattern) =>
  schemaOf(
    `<xs:element name="r"><xs:simpleType><xs:restriction base="xs:string"><xs:pattern value="${pattern}"/></xs:restriction></xs:simpleType></xs:element>`,
  )

test('seeded models accept what a plain search accepts, as content and as patterns', () => {
  const random = seeded(15)
  const seen = { accepted: 0, refused: 0, asContent: 0 }
  for (let round = 0; round < 500; round++) {
    const model = randomModel(random, 3)
    const pattern = patternSchema(asPattern(model))
    let content
    try {
      content = schemaOf(holding('r', asParticle(model)))
      seen.asContent++
    } catch (error) {
      expect(error.reason).toContain('ambiguous')
    }
    for (let turn = 0; turn < 8; turn++) {
      const word = randomWord(random, model)
      const isValid = ends(model, word, [0]).includes(word.length)
      seen[isValid ? 'accepted' : 'refused']++
      const label = `${asPattern(model)} on ${word}`
      expect(pattern.validate(`<r>${word}</r>`).length === 0, label).toBe(isValid)
      if (content)
        expect(content.validate(`<r>${word.replace(/./g, '<$&/>')}</r>`).length === 0, label).toBe(isValid)
    }
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(100)
})

describe('input that is made to take long', () => {
  test('a pattern does not backtrack', () => {
    expect(patternSchema('(a|aa|é)*(a*)*b').validate(`<r>é${'a'.repeat(200_000)}</r>`)).toHaveLength(1)
  })

  test('a large count is counted', () => {
    const schema = schemaOf(
      holding(
        'r',
        '<xs:sequence minOccurs="500" maxOccurs="1000"><xs:element name="a" maxOccurs="100"/></xs:sequence>',
      ),
    )
    const counts = [499, 500, 100_000, 100_001].map(
      (count) => schema.validate(`<r>${'<a/>'.repeat(count)}</r>`).length,
    )
    expect(counts).toEqual([1, 0, 0, 1])
  })

  const nesting = (constraint) =>
    schemaOf(
      holding(
        'r',
        '<xs:sequence><xs:element ref="r" minOccurs="0" maxOccurs="unbounded"/></xs:sequence><xs:attribute name="n" type="xs:QName"/>',
        constraint,
      ),
    )
  const unique = (path) => `<xs:unique name="u"><xs:selector xpath="${path}"/><xs:field xpath="@n"/></xs:unique>`
  const deep = (depth) =>
    vsXml.parse(`<r xmlns:p="urn:p">${'<r n="p:a">'.repeat(depth)}${'</r>'.repeat(depth + 1)}`, {
      limits: { maxDepth: depth + 1 },
    })

  test('depth takes no stack', () => expect(nesting(unique('r')).validate(deep(200_000))).toEqual([]))

  test('keys are hashed, and the paths of many issues take one pass', () => {
    const rows = Array.from({ length: 200_000 }, (_, index) => `<r n="k${index % 100_000}"/>`)
    const issues = nesting(unique('r')).validate(vsXml.parse(`<r>${rows.join('')}</r>`), {
      maxIssues: Number.POSITIVE_INFINITY,
    })
    expect([issues.length, issues.at(-1).path]).toEqual([100_000, '/r/r[200000]'])
  })

  test('keys that search the same nodes at every level are stopped', () => {
    const schema = nesting(unique('.//*/absent'))
    expect(schema.validate(deep(2000))).toEqual([])
    expect(errorOf(() => schema.validate(deep(50_000))).code).toBe('LIMIT_VALIDATION')
  })

  const chain = (length, link) => Array.from({ length }, (_, index) => link(`n${index}`, `n${index + 1}`)).join('')
  const doubled = (name, next) =>
    `<xs:group name="${name}"><xs:sequence>${`<xs:group ref="${next}"/>`.repeat(2)}</xs:sequence></xs:group>`
  test.each([
    ['nested groups', () => schemaOf(holding('r', '<xs:sequence>'.repeat(1000) + '</xs:sequence>'.repeat(1000)))],
    [
      'groups that double',
      () =>
        schemaOf(
          `${chain(40, doubled)}<xs:group name="n40"><xs:sequence/></xs:group>${holding('r', '<xs:group ref="n0"/>')}`,
        ),
    ],
    [
      'a long derivation',
      () =>
        schemaOf(
          chain(
            5000,
            (name, next) => `<xs:simpleType name="${name}"><xs:restriction base="${next}"/></xs:simpleType>`,
          ),
        ),
    ],
    [
      'unions that double',
      () =>
        schemaOf(
          `${chain(40, (name, next) => `<xs:simpleType name="${name}"><xs:union memberTypes="${next} ${next}"/></xs:simpleType>`)}<xs:simpleType name="n40"><xs:list itemType="xs:int"/></xs:simpleType>`,
        ),
    ],
    ['a pattern that repeats', () => patternSchema('((a{1000}){1000}){1000}')],
    ['a nested pattern', () => patternSchema('('.repeat(5000) + ')'.repeat(5000))],
  ])('a schema with %s is refused', (_, compile) => expect(errorOf(compile).code).toBe('LIMIT_SCHEMA'))
})
