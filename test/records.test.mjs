import { Readable } from 'node:stream'
import { describe, expect, test } from 'vitest'
import { errorOf, vsXml } from './support/index.mjs'

const { parse, records, load, x } = vsXml

function* chunked(input, size) {
  for (let at = 0; at < input.length; at += size)
    yield typeof input === 'string' ? input.slice(at, at + size) : input.subarray(at, at + size)
}

/** What was delivered, and the error that ended it. */
async function collect(...values) {
  const found = []
  try {
    for await (const record of records(...values)) found.push(record)
    return { found }
  } catch (error) {
    return { found, error }
  }
}
const written = async (...values) => (await collect(...values)).found.map(String)

const xml = `<?xml version="1.0"?>\r\n<!DOCTYPE r [<!-- ]> --><!ENTITY e "é<p:i/>"><!ATTLIST item d CDATA "D">]>
<r xmlns="u" xmlns:p="v"><item k=">">1&e;😀<item/></item>skipped<![CDATA[<item>]]><g xmlns:p="w"><item p:k="1"/></g><item><![CDATA[<a]]>\r\n<p:i/></item></r><!--end-->`
const expected = [
  '<item xmlns="u" xmlns:p="v" k=">" d="D">1é<p:i/>😀<item d="D"/></item>',
  '<item xmlns="u" xmlns:p="w" p:k="1" d="D"/>',
  '<item xmlns="u" xmlns:p="v" d="D"><![CDATA[<a]]>\n<p:i/></item>',
]

describe('chunks may split anything', () => {
  test.each([
    ['a string', xml],
    ['UTF-8', Buffer.from(xml)],
    ['UTF-16', Buffer.from(`\ufeff${xml}`, 'utf16le').swap16()],
  ])('in %s', async (_, input) => {
    for (const size of [1, 2, 3, 7, 64, 1000])
      expect(await written(chunked(input, size), 'item')).toEqual(expected)
  })

  test('in Shift_JIS', async () => {
    const input = Buffer.from('<?xml version="1.0" encoding="Shift_JIS"?><r><a>\x93\xfa</a></r>', 'latin1')
    expect(await written(chunked(input, 1), 'a')).toEqual(['<a>日</a>'])
  })
})

test.each([
  ['{u}item', 3],
  ['{*}i', 2],
  ['p:i', 2],
  ['/r/item', 2],
  ['/r/*/item', 2],
  ['/{u}r/g/item', 1],
  ['/item', 0],
  ['r', 1],
])('%s matches %i', async (match, count) => {
  expect(await written(xml, match)).toHaveLength(count)
})

test('records stay valid, and are ordinary elements', async () => {
  const input = Buffer.from(
    `<r xmlns:p="v">${Array.from({ length: 30_000 }, (_, n) => `<s>${n}</s><p:a n="${n}"><name${n}/></p:a>`).join('')}</r>`,
  )
  const { found, error } = await collect(Readable.toWeb(Readable.from(chunked(input, 5000))), 'p:a')
  expect(error).toBeUndefined()
  expect(
    found.every(
      (record, n) =>
        record.attr('n') === String(n) && record.firstChild.name === `name${n}` && record.namespaceUri === 'v',
    ),
  ).toBe(true)
  const last = found[29_999]
  expect([last.extract(x.int('/p:a/@n')), last.path, last.nextSibling]).toEqual([29_999, '/p:a', undefined])
  expect(load(last.parent.toImage()).toString()).toBe('<p:a xmlns:p="v" n="29999"><name29999/></p:a>')
})

test.each(['<b></c>', '\x01', '<b k="', '&nope;<', '</r><r/>', ''])(
  'records before the error %j are delivered, and its position counts from the start',
  async (tail) => {
    const input = `<r>${'<a>é</a>\n'.repeat(9000)}<a/>${tail}`
    const { found, error } = await collect(chunked(Buffer.from(input), 777), 'a')
    const { code, line, column, offset, reason } = errorOf(() => parse(input))
    expect(found).toHaveLength(9001)
    expect(error).toMatchObject({ code, line, column, offset })
    expect(error.reason.replace('The fragments option reads many roots. ', '')).toBe(reason)
  },
)

test('a record comes as soon as it is whole, nothing is read ahead, and break closes the source', async () => {
  const log = []
  async function* source() {
    try {
      yield '<r><a>1</a>'
      log.push('read on')
      yield '<a>2</a></r>'
    } finally {
      log.push('closed')
    }
  }
  for await (const record of records(source(), 'a')) {
    log.push(record.text)
    break
  }
  expect(log).toEqual(['1', 'closed'])
})

test('an error closes the source, and one of the source comes through', async () => {
  const stream = Readable.from(['<r><a/></b><', 'more'])
  expect([(await collect(stream, 'a')).error.code, stream.destroyed]).toEqual(['TAG_MISMATCH', true])
  const failing = new Readable({
    read() {
      this.destroy(new Error('lost'))
    },
  })
  expect((await collect(failing, 'a')).error.message).toBe('lost')
})

test('batches and concurrent calls keep the order', async () => {
  const input = `<r>${Array.from({ length: 9000 }, (_, n) => `<a>${n}</a>`).join('')}</r>`
  const iterator = records(chunked(input, 12), 'a')
  expect((await Promise.all([1, 2, 3, 4].map(() => iterator.next()))).map(({ value }) => value.text)).toEqual([
    '0',
    '1',
    '2',
    '3',
  ])
  const batches = []
  for await (const batch of records(input, 'a').batches()) batches.push(batch)
  expect(batches.length).toBeLessThan(20)
  expect(batches.flat().map(({ text }) => Number(text))).toEqual([...Array(9000).keys()])
})

test.each([
  [`<r><a/><a>${'<b/>'.repeat(500)}</a></r>`, { maxRecordBytes: 1000 }, 'LIMIT_RECORD_BYTES'],
  [`<r><a/><!--${'x'.repeat(5000)}--></r>`, { maxRecordBytes: 1000 }, 'LIMIT_RECORD_BYTES'],
  [
    `<!DOCTYPE r [<!ENTITY e "${'x'.repeat(600)}">]><r><a/><a>&e;&e;</a></r>`,
    { maxRecordBytes: 1000 },
    'LIMIT_RECORD_BYTES',
  ],
  ['<r><a/><a/></r>', { maxBytes: 8 }, 'LIMIT_BYTES'],
])('limits hold (%#)', async (input, limits, code) => {
  const { found, error } = await collect(chunked(input, 100), 'a', { limits })
  expect([found.length, error.code]).toEqual([1, code])
})

test('a repair is listed with the record that it is in or before', async () => {
  const { found } = await collect('<r><a>ok</a><a>R&D</a></r>', 'a', { lenient: true })
  expect(found.map((record) => record.parent.warnings.map(({ offset }) => offset))).toEqual([[], [16]])
})

test('wrong arguments are a TypeError', async () => {
  for (const values of [
    [1, 'a'],
    ['', 'a/b'],
    ['', '//a'],
    ['', ''],
    ['', 'a', { symbols: 'extern' }],
  ])
    expect(() => records(...values)).toThrow(TypeError)
  expect((await collect(['<r>', Buffer.from('</r>')], 'a')).error).toBeInstanceOf(TypeError)
})
