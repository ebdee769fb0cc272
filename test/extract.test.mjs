import { describe, expect, test } from 'vitest'
import { errorOf, runScript, runWithAddon, seeded, vsXml } from './support/index.mjs'

const { parse, x } = vsXml
const feed = parse(`<rss xmlns:dc="urn:dc"><channel><title> News </title>
  <item id="007" state="open"><dc:creator>A</dc:creator><tag>a</tag><price>1.5</price></item>
  <item id="8" state="shut"><price>12abc</price></item></channel></rss>`)
const convert = (type, text) => parse(`<v>${text}</v>`).extract(x[type]('v'))

test('with positions, an error says where its node stands, also in a stream', async () => {
  const input = '<r>\n<i><n>1</n></i>\n<i> <n>x</n></i></r>'
  const document = parse(input, { positions: true })
  const failure = (field) => errorOf(() => document.extract(x.array('//i', field)))
  expect(failure(x.int('n'))).toMatchObject({ code: 'EXTRACT_INVALID', line: 3, column: 5 })
  expect(failure(x.int('string(n)'))).toMatchObject({ code: 'EXTRACT_INVALID', line: 3, column: 1 })
  expect(failure(x.int('m'))).toMatchObject({ code: 'EXTRACT_MISSING', line: 2, column: 1 })
  expect(errorOf(() => parse(input).extract(x.array('//i', x.int('n')))).line).toBeUndefined()
  const lines = []
  for await (const record of vsXml.records(input, 'i', { positions: true }))
    lines.push(errorOf(() => record.extract(x.int('m'))).line)
  expect(lines).toEqual([2, 3])
})

test('a shape gives its values, and an array is always an array', () => {
  const Item = x.object({
    id: x.int('@id'),
    code: x.string('@id'),
    state: x.enum('@state', ['open', 'shut']),
    by: x.string('dc:creator').optional(),
    tags: x.array('tag', x.string()),
    rank: x.int('rank').default(0),
    size: x.int('count(*)').map((size) => size * 10),
  })
  expect(
    feed.extract(
      x.object({
        channel: x.object('/rss/channel', { title: x.string('title') }),
        items: x.array('//item', Item),
      }),
    ),
  ).toEqual({
    channel: { title: ' News ' },
    items: [
      { id: 7, code: '007', state: 'open', by: 'A', tags: ['a'], rank: 0, size: 30 },
      { id: 8, code: '8', state: 'shut', by: undefined, tags: [], rank: 0, size: 10 },
    ],
  })
  expect(feed.extract(x.node('//item[@id = $id]'), { variables: { id: 8 } }).path).toBe('/rss/channel/item[2]')
})

test('simple paths agree with XPath, and make no native call for a field', () => {
  const document = parse(
    '<r xmlns:p="u"><a/><a p:k="1" k="2"><b>x<i>y</i></b><p:b>z</p:b></a><a><b xmlns="u">w</b></a></r>',
  )
  const texts = (path) => document.extract(x.array(path, x.string()))
  for (const path of ['r/a/b', '/r/a/p:b', './r/a/*:b', 'r/a/@k', 'r/a/@p:k', 'r/a/@k/b', '.'])
    expect(texts(path)).toEqual(texts(`(${path})`))
  const script = `const { parse, x } = vsXml
    for (const path of ['r/a', '//a']) {
      globalThis.calls = 0
      const found = parse('<r><a id="1"><p>2</p></a></r>').extract(x.array(path, x.object({ id: x.int('@id'), p: x.string('p') })))
      console.log(found.length, calls)
    }`
  const count =
    '(addon) => { const { evaluate } = addon; addon.evaluate = (...rest) => (calls++, evaluate(...rest)) }'
  expect(runWithAddon(count, script)).toBe('1 0\n1 1')
})

describe('conversion', () => {
  test.each([
    ['number', ' -1.5e3\n', -1500],
    ['int', '+007', 7],
    ['int', '-0', 0],
    ['bigint', '9007199254740993', 9007199254740993n],
    ['boolean', '1', true],
    ['boolean', 'false', false],
  ])('%s of %j', (type, text, value) => expect(convert(type, text)).toBe(value))

  test.each([
    ['number', '12abc'],
    ['number', ''],
    ['number', '0x10'],
    ['number', 'Infinity'],
    ['number', '1e999'],
    ['number', '1e-999'],
    ['number', '1,5'],
    ['number', '9007199254740993'],
    ['int', '1.0'],
    ['int', '9007199254740992'],
    ['bigint', ' '],
    ['boolean', 'yes'],
    ['date', '2024-03-01T10:00:00'],
    ['date', '01/02/2024'],
    ['date', '2023-02-29'],
    ['date', '20240301T1000+01:30'],
    ['date', '2024-03-01T10:00+01:'],
    ['date', 'Fri, 01 Mar 2024 10:00:00 IST'],
    ['date', '1 Mar 2024 10:00'],
    ['date', '2024-03-01T25:00Z'],
  ])('%s refuses %j', (type, text) => expect(errorOf(() => convert(type, text)).code).toBe('EXTRACT_INVALID'))

  test.each([
    ['2024-02-29', '2024-02-29T00:00:00.000Z'],
    ['0099-01-01', '0099-01-01T00:00:00.000Z'],
    ['2024-03-01T10:00:00.5678+05:30', '2024-03-01T04:30:00.567Z'],
    ['20240301T1000Z', '2024-03-01T10:00:00.000Z'],
    ['Fri, 01 Mar 2024 10:00:00 PST', '2024-03-01T18:00:00.000Z'],
    ['1 mar 99 10:00 -0130', '1999-03-01T11:30:00.000Z'],
  ])('date of %j', (text, iso) => expect(convert('date', text).toISOString()).toBe(iso))

  test('dates in every year read back from both of their forms', () => {
    const random = seeded(1)
    for (let round = 0; round < 2000; round++) {
      const date = new Date(
        Date.parse('0000-01-01') + random.below(3_652_425) * 86_400_000 + random.below(86_400) * 1000,
      )
      for (const text of [date.toISOString(), date.toUTCString(), ` ${date.toISOString().replace(/[-:]/g, '')}\n`])
        expect(convert('date', text), text).toEqual(date)
    }
  })

  test('a number or a date in several pieces is read whole', () => {
    expect(convert('int', '1<!---->2<![CDATA[3]]>')).toBe(123)
    expect(convert('date', '2024-03-01<b>T10:00Z</b>').toISOString()).toBe('2024-03-01T10:00:00.000Z')
    expect(errorOf(() => convert('int', '<!--1-->')).code).toBe(errorOf(() => convert('int', '')).code)
  })

  test('dates ignore the time zone', () => {
    const script = 'console.log(vsXml.parse("<v>2024-03-01</v>").extract(vsXml.x.date()).toISOString())'
    expect(runScript(script, { env: { TZ: 'Pacific/Auckland' } })).toBe('2024-03-01T00:00:00.000Z')
  })

  test('raw strings are decoded', () =>
    expect(parse('<v>&#49;&amp;</v>', { rawStrings: true }).extract(x.string('v'))).toBe('1&'))
})

describe('an error', () => {
  test('names the field, the path and the text, also for an optional field', () => {
    const shape = x.object({ items: x.array('//item', x.object({ price: x.number('price').optional() })) })
    expect(errorOf(() => feed.extract(shape)).message).toBe(
      'Cannot read the field items[1].price: expected a number, but /rss/channel/item[2]/price holds "12abc"',
    )
  })

  test('says what is missing', () => {
    expect(errorOf(() => feed.extract(x.array('//item', x.string('tag'))))).toMatchObject({
      code: 'EXTRACT_MISSING',
      message: expect.stringMatching(/\[1\].*'tag' finds nothing at \/rss\/channel\/item\[2\]/),
    })
    expect(errorOf(() => feed.extract(x.string('//item[@id and @state]/creator'))).message).toMatch(
      /because of a namespace.*dc:creator/,
    )
    expect(errorOf(() => feed.extract(x.string('q:a'))).code).toBe('XPATH_UNDEFINED')
  })

  test('comes in place of an empty result when a default namespace was forgotten', () => {
    const atom = parse('<feed xmlns="urn:atom"><entry>1</entry></feed>')
    for (const shape of [x.int('/feed/entry'), x.int('feed/entry').optional(), x.array('//entry', x.int())]) {
      expect(errorOf(() => atom.extract(shape)).message).toContain("Pass namespaces: { '': 'urn:atom' }")
      expect([atom.extract(shape, { namespaces: { '': 'urn:atom' } })].flat()).toEqual([1])
    }
    expect(atom.extract(x.array('//none', x.int()))).toEqual([])
  })

  test('also where the default namespace begins further down, as in SOAP', () => {
    const reply = parse('<s:Envelope xmlns:s="urn:s"><Reply xmlns="urn:r"><Ok>true</Ok></Reply></s:Envelope>')
    expect(errorOf(() => reply.extract(x.boolean('//Ok').default(false))).message).toContain("{ '': 'urn:r' }")
    expect(reply.extract(x.boolean('//Ok').default(false), { namespaces: { '': '' } })).toBe(false)
  })

  test('points to a root step that was left out', () => {
    expect(errorOf(() => feed.extract(x.string('channel/title'))).message).toMatch(
      /begins with the root element, rss/,
    )
  })

  test('in a shape shows when the shape is made', () => {
    expect(errorOf(() => x.string('a[')).code).toBe('XPATH_SYNTAX')
    expect(() => x.object({ a: 'a' })).toThrow(TypeError)
    expect(() => feed.extract({ a: x.string() })).toThrow(TypeError)
  })
})

describe('nullable and catch', () => {
  const { root } = parse(
    '<r xmlns:i="http://www.w3.org/2001/XMLSchema-instance" k=""><nil i:nil="true"/><empty/><blank> </blank><n i:nil="false">1</n><bad>x</bad><full k="2"/></r>',
  )
  const each = (make) => ['nil', 'empty', 'blank', '@k', 'n'].map((path) => root.extract(make(path)))

  test('nullable takes xsi:nil, and blank text in any shape but a string', () => {
    expect(each((path) => x.int(path).nullable())).toEqual([null, null, null, null, 1])
    expect(each((path) => x.string(path).nullable())).toEqual([null, '', ' ', '', '1'])
    expect(
      each((path) =>
        x
          .int(path)
          .map((n) => n + 1)
          .default(0)
          .nullable(),
      ),
    ).toEqual([null, null, null, null, 2])
    expect(each((path) => x.object(path, { n: x.int() }).nullable())).toEqual([null, null, null, null, { n: 1 }])
    expect(root.extract(x.object('full', { k: x.int('@k') }).nullable())).toEqual({ k: 2 })
  })

  test('nullable and optional do not stand in for each other', () => {
    expect(errorOf(() => root.extract(x.int('absent').nullable())).code).toBe('EXTRACT_MISSING')
    expect(errorOf(() => root.extract(x.int('bad').nullable())).code).toBe('EXTRACT_INVALID')
    expect(errorOf(() => root.extract(x.int('empty').optional())).code).toBe('EXTRACT_INVALID')
    expect(['absent', 'nil'].map((path) => root.extract(x.int(path).nullable().optional()))).toEqual([
      undefined,
      null,
    ])
  })

  test.each([x.int('//a'), x.array('//a', x.int()), x.object({ a: x.int('//a') })])(
    'catch does not hide a forgotten namespace',
    (shape) => expect(() => parse('<r xmlns="u"><a>1</a></r>').extract(shape.catch(0))).toThrow('Pass namespaces'),
  )

  test('catch takes what is invalid or missing, and no other error', () => {
    expect(['bad', 'absent', 'n'].map((path) => root.extract(x.int(path).catch(-1)))).toEqual([-1, -1, 1])
    expect(root.extract(x.array('n | bad', x.object({ n: x.int() }).catch(null)))).toEqual([{ n: 1 }, null])
    expect(() =>
      root.extract(
        x
          .int('n')
          .map(() => JSON.parse('{'))
          .catch(0),
      ),
    ).toThrow(SyntaxError)
    expect(errorOf(() => root.extract(x.int('q:n').catch(0))).code).toBe('XPATH_UNDEFINED')
  })
})
