// Every byte sequence of every legacy encoding, against iconv-lite, whose tables have other sources than ours.
import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { vsXml } from './support/index.mjs'

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index)
const product = (...choices) =>
  choices.reduce((heads, tails) => heads.flatMap((head) => tails.map((tail) => [...head, tail])), [[]])
const hex = (bytes) => Buffer.from(bytes).toString('hex')

const singles = product(range(0x80, 0xff))
const doubles = product(range(0x81, 0xfe), range(0x40, 0xfe))

/** The text of each sequence, or undefined where it is refused. */
function read(encoding, sequences) {
  const input = Buffer.concat([
    Buffer.from('<a><![CDATA['),
    ...sequences.map((bytes) => Buffer.of(...bytes, 0x20)),
    Buffer.from(']]></a>'),
  ])
  try {
    return vsXml.parse(input, { encoding }).text.split(' ').slice(0, -1)
  } catch (error) {
    if (!['INVALID_ENCODING', 'INVALID_CHARACTER'].includes(error.code)) throw error
    return sequences.length === 1 ? [undefined] : sequences.flatMap((bytes) => read(encoding, [bytes]))
  }
}

/** The sequences on which the two disagree. */
function differences(encoding, sequences, peerName = encoding, forPeer = (bytes) => bytes) {
  const differing = []
  for (let at = 0; at < sequences.length; at += 64) {
    const some = sequences.slice(at, at + 64)
    read(encoding, some).forEach((own, index) => {
      const peer = iconv.decode(Buffer.from(forPeer(some[index])), peerName)
      if (own !== (/[\ufffd-\uffff]/.test(peer) ? undefined : peer)) differing.push([hex(some[index]), own])
    })
  }
  return differing
}

const codePoint = (point) => String.fromCodePoint(point)

test.each([
  ...[2, 3, 4, 5, 6, 7, 8, 10, 13, 14, 15, 16].map((part) => [`iso-8859-${part}`]),
  ...[874, ...range(1250, 1258)].map((page) => [`windows-${page}`]),
  ['ibm866'],
  ['koi8-r'],
  // These are the standard's values where iconv-lite has those of an older edition.
  ['koi8-u', { ae: 'ў', be: 'Ў' }],
  ['macintosh', { bd: '\u03a9', db: '€', f0: '\uf8ff' }],
  ['x-mac-cyrillic', { ff: '€' }, 'macukraine'],
])('%s', (encoding, expected = {}, peerName = encoding) => {
  // The standard reads the unassigned bytes below 0xA0 of Windows' code pages as control characters.
  const isControl = ([bytes, own]) => bytes < 'a0' && own === codePoint(Number(`0x${bytes}`))
  const found = differences(encoding, singles, peerName).filter(
    (one) => !(encoding.startsWith('windows') && isControl(one)),
  )
  expect(Object.fromEntries(found)).toEqual(expected)
})

test.each(['euc-kr', 'big5', 'euc-jp'])('%s', (encoding) =>
  expect(differences(encoding, [...singles, ...doubles])).toEqual([]),
)

test('the three-byte sequences of EUC-JP', () =>
  expect(differences('euc-jp', product([0x8f], range(0xa1, 0xfe), range(0xa1, 0xfe)))).toEqual([]))

test('ISO-2022-JP has the table of EUC-JP', () => {
  const shifted = product([0x1b], [0x24], [0x42], range(0x21, 0x7e), range(0x21, 0x7e), [0x1b], [0x28], [0x42])
  expect(differences('iso-2022-jp', shifted, 'euc-jp', (bytes) => [bytes[3] | 0x80, bytes[4] | 0x80])).toEqual([])
})

test('Shift_JIS, whose last row of private characters iconv-lite lacks', () => {
  const trails = [...range(0x41, 0x7e), ...range(0x80, 0xfc)]
  expect(differences('shift_jis', [...singles, ...doubles])).toEqual(
    trails.map((trail, index) => [hex([0xf9, trail]), codePoint(0xe69d + index)]),
  )
})

test.each(['gbk', 'gb18030'])('%s, with the 18 characters that left private use in 2022', (encoding) => {
  const changed = differences(encoding, [...singles, ...doubles], 'gb18030').map(([, own]) => own.codePointAt(0))
  expect(changed.sort((a, b) => a - b)).toEqual([...range(0x9fb4, 0x9fbb), ...range(0xfe10, 0xfe19)])
})

test('the four-byte sequences of gb18030 reach all of Unicode', () => {
  const points = [...range(0x80, 0xd7ff), ...range(0xe000, 0xfffd), ...range(0x10000, 0x10ffff)]
  const text = points
    .map(codePoint)
    .filter((one) => one.length === 2 || iconv.encode(one, 'gb18030').length === 4)
    .join('')
  const input = iconv.encode(`<a>${text}</a>`, 'gb18030')
  expect(vsXml.parse(input, { encoding: 'gb18030' }).toString() === iconv.decode(input, 'gb18030')).toBe(true)
  const beyond = [
    [0x84, 0x31, 0xa5, 0x30],
    [0x8f, 0x39, 0xfe, 0x39],
    [0xe3, 0x32, 0x9a, 0x36],
  ]
  expect(read('gb18030', beyond)).toEqual([undefined, undefined, undefined])
})
