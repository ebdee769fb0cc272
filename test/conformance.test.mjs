import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { canonical } from './support/canonical.mjs'
import { errorOf, root, vsXml } from './support/index.mjs'

const folder = join(root, '..', 'shared', 'xmlconf')
const isPresent = existsSync(join(folder, 'cases.json'))
const cases = isPresent ? JSON.parse(readFileSync(join(folder, 'cases.json'), 'utf8')) : []

/** Some expected outputs begin with the notations of the DTD, which are not part of the tree. */
function withoutNotations(expected) {
  const end = expected.indexOf('\n]>\n')
  return expected.includes('<!DOCTYPE') && end >= 0 ? expected.slice(end + 4) : expected
}

describe.skipIf(!isPresent && !process.env.VS_XML_REQUIRE_SUITES)('the W3C XML conformance suite', () => {
  test('is there', () => expect(cases.length).toBeGreaterThan(1000))

  test.each(cases)('$id', ({ file, wellFormed, namespaces, canonical: output }) => {
    const parse = () => vsXml.parse(readFileSync(join(folder, file)), { namespaces })
    if (!wellFormed) return expect(errorOf(parse).line).toBeGreaterThan(0)
    const document = parse()
    if (output) expect(canonical(document)).toBe(withoutNotations(readFileSync(join(folder, output), 'utf8')))
    expect(canonical(vsXml.parse(document.toString(), { namespaces }))).toBe(canonical(document))
  })
})
