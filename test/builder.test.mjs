import { describe, expect, test } from 'vitest'
import { errorOf, outline, seeded, vsXml } from './support/index.mjs'

const { DocumentBuilder, parse } = vsXml

test('text stays text', () => {
  const nasty = `<b>&amp;"']]>\r\n\t`
  const built = new DocumentBuilder().begin('a').attr('k', nasty).text(nasty).cdata(nasty).end().close()
  const read = parse(built.toBuffer())
  expect([read.root.attr('k'), read.text]).toEqual([nasty, nasty + nasty])
  expect(outline(read)).toEqual(outline(built))
})

test.each(['owned', 'compress-labels', 'compress-all'])(
  'build, write and parse give the same tree with symbols: %s',
  (symbols) => {
    const { below, pick } = seeded(7)
    const text = () =>
      Array.from({ length: below(6) }, () =>
        pick(['a', ' ', '\n', '\r', '\t', '<', '&', ']]>', '"', "'", 'é', '😀', 'long'.repeat(30)]),
      ).join('')
    const element = (builder, depth) => {
      builder.begin(pick(['a', 'p:b', '名']))
      if (depth === 0 || below(4) === 0) builder.attr('xmlns:p', pick(['u', 'v']))
      for (const name of ['k', 'p:k']) if (below(2)) builder.attr(name, text())
      for (let count = below(6 - depth); count > 0; count--) {
        pick([
          () => element(builder, depth + 1),
          () => builder.text(text()),
          () => builder.cdata(text()),
          () => builder.comment(text()),
          () => builder.processingInstruction('p', text()),
        ])()
      }
      return builder.end()
    }
    for (let round = 0; round < 200; round++) {
      const built = element(new DocumentBuilder({ symbols }), 0).close()
      expect(outline(parse(built.toString(), { symbols }))).toEqual(outline(built))
      expect(new DocumentBuilder().append(built).close().toString()).toBe(built.toString())
    }
  },
)

test.each([
  ['BUILDER_MISUSE', (b) => b.begin('a').text('t').attr('k', 'v')],
  ['BUILDER_MISUSE', (b) => b.begin('a').end().end()],
  ['DUPLICATE_ATTRIBUTE', (b) => b.begin('a').attr('k', '1').attr('k', '2').end()],
  ['INVALID_NAME', (b) => b.begin('a b="c"')],
  ['INVALID_CHARACTER', (b) => b.begin('a').text('\0')],
  ['INVALID_CHARACTER', (b) => b.begin('a').text('\udc00')],
  ['INVALID_COMMENT', (b) => b.comment('--><x/>')],
  ['INVALID_PROCESSING_INSTRUCTION', (b) => b.processingInstruction('p', '?>')],
  ['UNDECLARED_PREFIX', (b) => b.begin('p:a').end()],
  ['UNCLOSED_ELEMENT', (b) => b.begin('a')],
  ['OUTSIDE_ROOT', (b) => b.begin('a').end().begin('b')],
  ['NO_ROOT', (b) => b],
])('misuse is %s (%#), also where comments and instructions are skipped', (code, build) => {
  for (const kept of [true, false]) {
    const builder = new DocumentBuilder({ comments: kept, processingInstructions: kept })
    expect(errorOf(() => build(builder).close()).code).toBe(code)
    expect(errorOf(() => builder.close()).code).toBe(code)
  }
})

test('a closed builder and wrong arguments are refused', () => {
  const builder = new DocumentBuilder().begin('a')
  expect(() => builder.attr('k', 1)).toThrow(TypeError)
  expect(() => builder.begin('b', { k: 'v' })).toThrow(/attr\(\)/)
  expect(() => builder.append('<b/>')).toThrow(TypeError)
  expect(() => new DocumentBuilder({ symbols: 'extern' })).toThrow(TypeError)
  expect(builder.end().close().toString()).toBe('<a/>')
  expect(errorOf(() => builder.begin('a')).code).toBe('BUILDER_MISUSE')
})

test('with rawStrings the caller escapes, and is checked', () => {
  const build = (text) =>
    new DocumentBuilder({ rawStrings: true })
      .begin('a')
      .text(text)
      .append(parse('<b>&amp;</b>').root)
      .end()
      .close()
  expect(build('&#65;&lt;').toString()).toBe('<a>&#65;&lt;<b>&amp;</b></a>')
  expect(errorOf(() => build('<b/>')).code).toBe('INVALID_REFERENCE')
})

describe('a subtree carries the declarations that it needs', () => {
  const { root } = parse('<r xmlns="u" xmlns:p="v" xmlns:t="w" xmlns:unused="x"><a p:type="t:Name"/></r>')

  test('when written', () =>
    expect(root.child('a').toString()).toBe('<a xmlns="u" xmlns:p="v" xmlns:t="w" p:type="t:Name"/>'))

  test('when appended', () => {
    const builder = new DocumentBuilder().begin('n').attr('xmlns', 'u').attr('xmlns:p', 'other')
    expect(builder.append(root.child('a')).append(parse('<bare/>').root).end().close().toString()).toBe(
      '<n xmlns="u" xmlns:p="other"><a xmlns:p="v" xmlns:t="w" p:type="t:Name"/><bare xmlns=""/></n>',
    )
  })

  test('and so does an attribute', () => {
    const built = new DocumentBuilder().begin('n').append(root.child('a').attributes()[0]).end().close()
    expect(built.root.attr('{v}type')).toBe('t:Name')
  })
})

describe('the writer', () => {
  test('names the encoding that it wrote', () => {
    const document = parse(
      Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><!DOCTYPE a SYSTEM "s"><a>é</a>', 'latin1'),
    )
    expect(document.toBuffer()).toEqual(
      Buffer.from('<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE a SYSTEM "s"><a>é</a>'),
    )
    expect(() => document.root.toString({ declaration: true })).toThrow(TypeError)
    expect(document.toString({ declaration: false })).toBe('<!DOCTYPE a SYSTEM "s"><a>é</a>')
  })

  test('indents all but mixed content and preserved space', () => {
    const kept = [
      '<p>x<b><i/></b></p>',
      '<p><b>a</b> <i>b</i></p>',
      '<s xml:space="preserve"><t><u/></t></s>',
      '<w> </w>',
      '<e><!--none--><?p?></e>',
    ]
    const written = parse(`<r>\n\t<a><b/><!--c--></a>${kept.join('')}</r>`).toString({ indent: 2 })
    expect(written).toBe(`<r>\n  <a>\n    <b/>\n    <!--c-->\n  </a>\n  ${kept.join('\n  ')}\n</r>\n`)
    expect(parse(written).toString({ indent: 2 })).toBe(written)
    expect(() => parse('<a/>').toString({ indent: '<b>' })).toThrow(TypeError)
  })
})
