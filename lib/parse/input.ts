import { allocate } from '../arena/memory.js'
import { asBytes, mistake } from '../check.js'
import type { TextArgument } from '../native/addon.js'
import { definitions, native } from '../native/index.js'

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

const PIECE_LENGTH = definitions.textPieceLength

/** @internal A string as the addon takes it. Node-API can read only from the start of a string. */
export function piecesOf(text: string): TextArgument {
  if (text.length <= PIECE_LENGTH) return text
  const pieces: string[] = []
  let start = 0
  for (let end = 0; text.length - start > PIECE_LENGTH; start = end) {
    end = cutPoint(text, start + PIECE_LENGTH)
    pieces.push(text.substring(start, end))
  }
  pieces.push(text.substring(start))
  return pieces
}

/** @internal The text as UTF-8. A lone surrogate keeps its own three bytes, which the core refuses at their place. */
export function encode(text: string): Uint8Array {
  return native.encode(piecesOf(text), allocate)
}
