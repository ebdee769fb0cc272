import { asBytes, mistake } from '../check.js'
import { native } from '../native/index.js'

export type Input = string | Uint8Array | ArrayBufferLike

/** @internal */
export function inputBytes(input: unknown): Uint8Array {
  const bytes = asBytes(input)
  if (bytes === undefined && Symbol.asyncIterator in Object(input))
    throw new TypeError('The input is a stream: pass it to records, or its bytes to parse')
  if (bytes === undefined) throw mistake('The input', 'a string, a Uint8Array or an ArrayBuffer', input)
  return bytes
}

/** @internal Where to cut `text` at or just before `end`, so that no surrogate pair is split. */
export function cutPoint(text: string, end: number): number {
  return (text.charCodeAt(end - 1) & 0xfc00) === 0xd800 ? end - 1 : end
}

/**
 * @internal
 * The text as UTF-8. Node would write a lone surrogate as U+FFFD; here it keeps its own three bytes, which the core
 * refuses at their place.
 */
export function encode(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text)
  const parts = text.split(/(\p{Surrogate})/u).map((part, index) => {
    if (index % 2 === 0) return Buffer.from(part)
    const unit = part.charCodeAt(0)
    return Buffer.of(0xed, 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f))
  })
  return Buffer.concat(parts)
}

/** @internal */
export const SHORT_STRING = 64 * 1024
const units = Buffer.allocUnsafeSlow(2 * SHORT_STRING)
/** @internal Holds the UTF-8 of a short string while it is parsed. */
export const shortText: Uint8Array = Buffer.allocUnsafeSlow(3 * units.length)

/**
 * @internal
 * Like `encode`, into `shortText`; returns the size. V8 copies its code units ten times faster than it encodes them.
 */
export function encodeShort(text: string): number {
  const isWide = /[\u0100-\uffff]/.test(text)
  return native.transcode(units, units.write(text, isWide ? 'utf16le' : 'latin1'), isWide, shortText)
}
