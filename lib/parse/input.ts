import { asBytes, mistake } from '../check.js'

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
