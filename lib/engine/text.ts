// Strings on their way to the core.
import type { Text } from './engine.js'
import { definitions, engine } from './index.js'

/** Where to cut `text` at or just before `end`, so that no surrogate pair is split. */
export function cutPoint(text: string, end: number): number {
  return (text.charCodeAt(end - 1) & 0xfc00) === 0xd800 ? end - 1 : end
}

const PIECE_LENGTH = definitions.sizes.textPiece

/** A string as the engine takes it. Node-API can read only from the start of a string. */
export function piecesOf(text: string): Text {
  return text.length <= PIECE_LENGTH ? text : cut(text)
}

function cut(text: string): Text {
  const pieces: string[] = []
  let start = 0
  for (let end = 0; text.length - start > PIECE_LENGTH; start = end) {
    end = cutPoint(text, start + PIECE_LENGTH)
    pieces.push(text.substring(start, end))
  }
  pieces.push(text.substring(start))
  return pieces
}

/** The text as UTF-8. A lone surrogate keeps its own three bytes, which the core refuses at their place. */
export function encode(text: string): Uint8Array {
  return engine.encode(piecesOf(text))
}
