import { describe, expect, test } from 'vitest'
import { errorOf, isWasm, vsXml } from './support/index.mjs'
import { holding, linesOf, schemaOf, XS, XSI } from './support/schemas.mjs'

const { parse, records } = vsXml

const invoices = schemaOf(
  holding(
    'Invoice',
    `<xs:sequence>
      <xs:element name="Date" type="xs:date"/>
      <xs:element name="Line" type="Line" maxOccurs="unbounded"/>
      <xs:choice><xs:element name="Tax" type="Amount"/><xs:element name="Note" type="xs:string"/></xs:choice>
      <xs:element name="Total" type="Amount"/>
    </xs:sequence>`,
  ) +
    `<xs:complexType name="Line">
      <xs:sequence><xs:element name="Price" type="Amount" nillable="true"/></xs:sequence>
      <xs:attribute name="unit" use="required">
        <xs:simpleType><xs:restriction base="xs:token">
          <xs:enumeration value="kg"/><xs:enumeration value="h"/>
        </xs:restriction></xs:simpleType>
      </xs:attribute>
    </xs:complexType>
    <xs:simpleType name="Amount">
      <xs:restriction base="xs:decimal"><xs:fractionDigits value="2"/><xs:minInclusive value="0"/></xs:restriction>
    </xs:simpleType>`,
  'targetNamespace="urn:i" xmlns="urn:i" elementFormDefault="qualified"',
)
const LINE = '<Line unit="kg"><Price>12.50</Price></Line>'
const INVOICE = `<Invoice xmlns="urn:i" ${XSI}>
  <Date>2024-03-25</Date>
  ${LINE}
  <Line unit="h"><Price xsi:nil="true"/></Line>
  <Tax>1</Tax>
  <Total>13.50</Total>
</Invoice>`
const withLines = (lines) => INVOICE.replace(LINE, lines)

describe('an issue', () => {
  test('is not found in a valid document, however that is given', () => {
    const document = parse(INVOICE)
    const before = Buffer.from(document.toImage())
    for (const input of [INVOICE, Buffer.from(INVOICE), document, document.root, vsXml.load(before)])
      expect(invoices.validate(input)).toEqual([])
    expect(before.equals(document.toImage())).toBe(true)
  })

  test.each([
    ['12.50', '12,50', 'INVALID_VALUE /Invoice/Line[1]/Price: "12,50" is not a decimal'],
    ['12.50', '1.255', 'INVALID_VALUE /Invoice/Line[1]/Price: "1.255" has 3 decimal places; expected at most 2'],
    ['12.50', '-1', 'INVALID_VALUE /Invoice/Line[1]/Price: "-1" is out of range; expected at least 0'],
    ['03-25', '02-30', 'INVALID_VALUE /Invoice/Date: "2024-02-30" is not a date, such as 2024-03-25'],
    ['"kg"', '"g"', 'INVALID_VALUE /Invoice/Line[1]/@unit: "g" is not allowed; expected "kg" or "h"'],
    [
      '<Tax>1</Tax>',
      '',
      'UNEXPECTED_ELEMENT /Invoice/Total: <Total> cannot stand here; expected <Line>, <Tax> or <Note>',
    ],
    [
      '<Tax>1</Tax>',
      '<Tx>1</Tx>',
      'UNEXPECTED_ELEMENT /Invoice/Tx: <Tx> cannot stand here; expected <Line>, <Tax> or <Note>',
    ],
    [
      '</Total>',
      '</Total><Total>1</Total>',
      'UNEXPECTED_ELEMENT /Invoice/Total[2]: <Total> cannot stand here; expected the end of <Invoice>',
    ],
    ['<Total>13.50</Total>', '', 'MISSING_ELEMENT /Invoice: <Invoice> ends too soon; expected <Total>'],
    [
      '<Tax>',
      '<Tax xmlns="">',
      'UNEXPECTED_ELEMENT /Invoice/Tax: <Tax> is in no namespace; expected it in the namespace urn:i',
    ],
    [
      'urn:i',
      'urn:j',
      'UNDECLARED_ELEMENT /Invoice: <Invoice> is in the namespace urn:j; expected it in the namespace urn:i',
    ],
    [' unit="kg"', '', 'MISSING_ATTRIBUTE /Invoice/Line[1]: <Line> lacks the attribute unit'],
    [
      ' unit="kg"',
      ' unit="kg" n="1"',
      'UNEXPECTED_ATTRIBUTE /Invoice/Line[1]/@n: <Line> cannot have the attribute n; expected unit',
    ],
    [
      '"kg">',
      '"kg">two',
      'UNEXPECTED_TEXT /Invoice/Line[1]/text(): The text "two" cannot stand in <Line>, which holds only elements',
    ],
    ['<Tax>1', '<Tax><b/>', 'UNEXPECTED_ELEMENT /Invoice/Tax/b: <b> cannot stand in <Tax>, which holds only text'],
    [
      '<Tax>1',
      '<Tax xsi:nil="true">',
      'INVALID_NIL /Invoice/Tax/@xsi:nil: <Tax> is not nillable, and cannot have xsi:nil',
    ],
    [
      '"true"/>',
      '"true">1</Price>',
      'INVALID_NIL /Invoice/Line[2]/Price/text(): The text "1" cannot stand in <Price>, which is nil',
    ],
    ['<Tax>', '<Tax xsi:type="Vat">', 'INVALID_TYPE /Invoice/Tax/@xsi:type: "Vat" names no type of the schema'],
    [
      '<Tax>',
      '<Tax xsi:type="Line">',
      'INVALID_TYPE /Invoice/Tax/@xsi:type: The type "Line" cannot stand for that of <Tax>: it is not derived from the type Amount',
    ],
  ])('is one, when %s becomes %s', (from, to, line) => {
    expect(linesOf(invoices.validate(INVOICE.replace(from, to)))).toEqual([line])
  })

  test('has a line and a column, given text or positions', () => {
    const text = INVOICE.replace('"h"', '"d"').replace('13.50', 'é')
    const places = (input) => invoices.validate(input).map(({ line, column }) => [line, column])
    for (const input of [text, Buffer.from(`\uFEFF${text}`, 'utf16le'), parse(text, { positions: true })])
      expect(places(input)).toEqual([
        [4, 9],
        [6, 3],
      ])
    expect(places(parse(text))).toEqual([
      [undefined, undefined],
      [undefined, undefined],
    ])
  })

  test('is followed by those further on, up to maxIssues', () => {
    const text = withLines(LINE.replace('.', ',').repeat(150)).replace('<Date>', '<Tax>x</Tax><Date>')
    const issues = invoices.validate(text)
    expect(issues).toHaveLength(100)
    expect(issues.slice(0, 3).map(({ code, path }) => `${code} ${path}`)).toEqual([
      'UNEXPECTED_ELEMENT /Invoice/Tax[1]',
      'INVALID_VALUE /Invoice/Tax[1]',
      'INVALID_VALUE /Invoice/Line[1]/Price',
    ])
    expect(invoices.validate(text, { maxIssues: 1 })).toHaveLength(1)
    expect(invoices.validate(text, { maxIssues: Number.POSITIVE_INFINITY }).at(-1).path).toBe(
      '/Invoice/Line[150]/Price',
    )
  })

  test('is not what malformed XML or a wrong call gives', () => {
    expect(errorOf(() => invoices.validate('<Invoice>')).code).toBe('UNEXPECTED_END')
    expect(errorOf(() => invoices.validate(parse(INVOICE, { namespaces: false }))).code).toBe('INVALID_NAMESPACE')
    expect(() => invoices.validate(parse(INVOICE).root.firstChild)).toThrow(
      'must be a document, an element, or XML',
    )
    expect(() => invoices.validate(INVOICE, { maxIssues: 0 })).toThrow('maxIssues must be a whole number from 1')
  })
})

test('a value is its text as XML reads it, across comments and CDATA and in a raw document', () => {
  expect(invoices.validate(INVOICE.replace('12.50', ' 1<!-- -->2<![CDATA[.]]>&#53;\n'))).toEqual([])
  const schema = schemaOf('<xs:element name="a" type="xs:string" fixed="&lt;"/>')
  const raw = (text) => new vsXml.DocumentBuilder({ rawStrings: true }).begin('a').text(text).end().close()
  expect(schema.validate(raw('&lt;'))).toEqual([])
  expect(linesOf(schema.validate(raw('&amp;lt;')))).toEqual([
    'INVALID_VALUE /a: "&lt;" is not allowed; expected "<"',
  ])
})

describe('an element', () => {
  test('of a document is judged by the declaration for its place, and sees the prefixes around it', () => {
    const document = parse(INVOICE.replace('12.50', 'x').replace('<Tax>', '<Tax xsi:type="Amount">'))
    expect(document.root.children().map((child) => invoices.validate(child).length)).toEqual([0, 1, 0, 0, 0])
    expect(invoices.validate(parse('<Total xmlns="urn:i">1</Total>').root)[0].code).toBe('UNDECLARED_ELEMENT')
  })

  test('from a stream is judged by its only declaration, or else by its ancestors', async () => {
    const counts = async (schema, text, name, options) => {
      const found = []
      for await (const record of records(text, name, options))
        found.push(
          schema
            .validate(record)
            .map(({ code }) => code)
            .join(),
        )
      return found
    }
    expect(await counts(invoices, INVOICE.replace('"h"', '"d"'), 'Line')).toEqual(['', 'INVALID_VALUE'])
    const part = (name, type) =>
      holding(name, `<xs:sequence><xs:element name="v" type="xs:${type}"/></xs:sequence>`)
    const schema = schemaOf(holding('r', `<xs:sequence>${part('a', 'int')}${part('b', 'date')}</xs:sequence>`))
    const text = '<r><a><v>1</v></a><b><v>1</v></b></r>'
    expect(await counts(schema, text, 'v')).toEqual(['UNDECLARED_ELEMENT', 'UNDECLARED_ELEMENT'])
    expect(await counts(schema, text, 'v', { ancestors: true })).toEqual(['', 'INVALID_VALUE'])
  })
})

describe('keys and IDs', () => {
  const schema = schemaOf(
    holding(
      'r',
      `<xs:choice maxOccurs="unbounded">
        ${holding('item', '<xs:attribute name="n" type="xs:decimal"/><xs:attribute name="id" type="xs:ID"/>')}
        ${holding('use', '<xs:attribute name="n" type="xs:int" default="1"/><xs:attribute name="to" type="xs:IDREFS"/>')}
      </xs:choice>`,
      `<xs:key name="items"><xs:selector xpath="item"/><xs:field xpath="@n"/></xs:key>
      <xs:keyref name="uses" refer="items"><xs:selector xpath=".//use"/><xs:field xpath="@n"/></xs:keyref>`,
    ),
  )
  test.each([
    ['<use to="a a"/><item n="1.0" id="a"/>', []],
    [
      '<item n="1"/><item n="01.0"/>',
      ['DUPLICATE_KEY /r/item[2]: "01.0" is used twice, and must be unique by items'],
    ],
    ['<item/>', ['INVALID_KEY /r/item: <item> needs one value at @n for items, and has nothing there']],
    ['<item n="2"/><use/>', ['UNKNOWN_REFERENCE /r/use: "1" is not among the values of items']],
    ['<item n="1" id="a"/><item n="2" id=" a"/>', ['DUPLICATE_ID /r/item[2]/@id: The ID "a" is used twice']],
    ['<item n="1"/><use to="b"/>', ['UNKNOWN_REFERENCE /r/use/@to: No element has the ID "b"']],
    [
      '<itm n="1" id="a"/><use to="a"/>',
      ['UNEXPECTED_ELEMENT /r/itm: <itm> cannot stand here; expected <item> or <use>'],
    ],
  ])('%s', (content, lines) => expect(linesOf(schema.validate(`<r>${content}</r>`))).toEqual(lines))

  test('an ENTITY names an unparsed entity', () => {
    const entities = schemaOf('<xs:element name="a" type="xs:ENTITY"/>')
    const dtd =
      '<!DOCTYPE a [<!-- <!ENTITY c SYSTEM "c" NDATA n> --><!ENTITY p "x"><!ENTITY u SYSTEM "u" NDATA n>]>'
    expect(['u', 'p', 'c'].map((name) => entities.validate(`${dtd}<a>${name}</a>`).length)).toEqual([0, 1, 1])
  })
})

test('the xml: attributes are built in, and a hint at a schema is not followed', () => {
  const schema = schemaOf(holding('a', '<xs:attribute ref="xml:lang"/>'))
  expect(schema.validate(`<a xml:lang="de-CH" ${XSI} ${XS} xsi:noNamespaceSchemaLocation="absent.xsd"/>`)).toEqual(
    [],
  )
  expect(schema.validate('<a xml:lang="de_CH"/>')[0].code).toBe('INVALID_VALUE')
})

describe('validateAsync', () => {
  const large = withLines(LINE.repeat(20_000)).replace('13.50', 'x')

  test('gives what validate gives, for many at once', async () => {
    const archive = new vsXml.ArchiveBuilder().add('a', parse(INVOICE)).add('b', parse(large)).close()
    const inputs = [
      INVOICE,
      large,
      Buffer.from(large),
      parse(large),
      parse(large).root,
      parse(large, { positions: true }),
      parse(Buffer.from(large), { symbols: 'extern' }),
      archive.get('b'),
    ]
    const results = await Promise.all(inputs.map((input) => invoices.validateAsync(input)))
    expect(results).toEqual(inputs.map((input) => invoices.validate(input)))
    expect(results[1]).toMatchObject([{ path: '/Invoice/Total', line: 6 }])
  })

  test('rejects for malformed XML and for an abort', async () => {
    await expect(invoices.validateAsync('<a>')).rejects.toMatchObject({ code: 'UNEXPECTED_END' })
    await expect(invoices.validateAsync(INVOICE, { signal: AbortSignal.abort('early') })).rejects.toBe('early')
    const controller = new AbortController()
    const running = invoices.validateAsync(isWasm ? large : parse(large), { signal: controller.signal })
    controller.abort('late')
    await expect(running).rejects.toBe('late')
  })
})
