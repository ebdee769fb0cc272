import { expect, test } from 'vitest'
import { errorOf, vsXml } from './support/index.mjs'

const { parse } = vsXml
const declared = (label, ...bytes) =>
  Buffer.concat([
    Buffer.from(`<?xml version="1.0" encoding="${label}"?><a>`),
    Buffer.from(bytes),
    Buffer.from('</a>'),
  ])

test.each([
  ['iso-8859-1', [0xe9, 0x80], 'é\x80'],
  ['Windows-1252', [0xe9, 0x80], 'é€'],
  ['utf8', [0xc3, 0xa9], 'é'],
  ['SHIFT_JIS', [0x93, 0xfa, 0x96, 0x7b], '日本'],
  ['gbk', [0xd6, 0xd0], '中'],
  ['gb18030', [0x84, 0x31, 0xa4, 0x37], '\ufffd'],
  ['KOI8-R', [0xde, 0xc1, 0xca], 'чай'],
  ['ISO-8859-15', [0xa4], '€'],
])('declared %s', (label, bytes, text) => {
  expect(parse(declared(label, ...bytes)).text).toBe(text)
  expect(parse(declared('US-ASCII', ...bytes), { encoding: label }).text).toBe(text)
})

test('UTF-16 in both byte orders, with a mark or without', () => {
  const text = '9 € 😀'.repeat(20_000)
  for (const mark of ['\ufeff', '']) {
    const little = Buffer.from(`${mark}<?xml version="1.0" encoding="UTF-16"?><a>${text}</a>`, 'utf16le')
    expect(parse(little).text).toBe(text)
    expect(parse(Buffer.from(little).swap16(), { encoding: 'utf-16' }).text).toBe(text)
  }
})

test('a string is already decoded', () => {
  expect(parse('\ufeff<?xml version="1.0" encoding="Shift_JIS"?><a>é</a>', { encoding: 'koi8-r' }).text).toBe('é')
})

test('offsets count bytes of the input', () => {
  expect(errorOf(() => parse(Buffer.from('\ufeff<a>😀</b>', 'utf16le')))).toMatchObject({ column: 5, offset: 12 })
  expect(errorOf(() => parse(Buffer.from('<a>éé</b>', 'latin1'), { encoding: 'latin1' }))).toMatchObject({
    column: 6,
    offset: 5,
  })
})

test.each([
  [declared('UTF-16'), 'INVALID_ENCODING', /says UTF-16.*encoding option/],
  [declared('US-ASCII', 0xe9), 'INVALID_ENCODING', /US-ASCII/],
  [declared('Shift_JIS', 0x93, 0x20), 'INVALID_ENCODING', /not valid Shift_JIS/],
  [declared('klingon'), 'UNSUPPORTED_ENCODING', /klingon/],
  [Buffer.of(0xff, 0xfe, 0, 0, 0x3c, 0, 0, 0), 'UNSUPPORTED_ENCODING', /UTF-32/],
])('bytes that do not fit their label are refused (%#)', (input, code, reason) => {
  expect(errorOf(() => parse(input))).toMatchObject({ code, reason: expect.stringMatching(reason), line: 1 })
})

test('every kind of character arrives from any place in a string and in UTF-16', () => {
  for (const character of ['x', '\x7f', 'é', 'Ā', '䄀', '€', '😀']) {
    for (let at = 0; at < 18; at++) {
      const text = `${'abcdefghijklmnopq'.slice(0, at)}${character}${'rstuvwxyz'.slice(at >> 1)}`
      const wide = Buffer.from(`\ufeff<a>${text}</a>`, 'utf16le')
      for (const input of [`<a>${text}</a>`, wide, Buffer.from(wide).swap16()])
        expect(parse(input).root.text).toBe(text)
    }
  }
})
