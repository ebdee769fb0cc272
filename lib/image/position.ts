import { definitions } from '../engine/index.js'
import type { Arena } from './arena.js'

const { place: PLACE } = definitions

/** Where a node stands in the input, counted as in an `XmlError`. */
export interface Position {
  /** From 1. */
  readonly line: number
  /** From 1, in code points. */
  readonly column: number
  /** In bytes from the start of the input; for a string, bytes of its UTF-8. */
  readonly offset: number
  /** The offset after the node's last byte. */
  readonly end: number
}

/** @internal Of the cells from `first` to `last`, taken together. */
export function positionOf(arena: Arena, first: number, last: number): Position | undefined {
  const { image } = arena
  const { places, memory } = image
  if (places === undefined) return undefined
  const size = image.placeSize
  const field = (cell: number, offset: number) => {
    const at = places + (arena.firstCell + cell) * size + (offset * size) / PLACE.size
    return size === PLACE.size ? memory.word(at) >>> 0 : memory.long(at)
  }
  const line = field(first, PLACE.line)
  if (line === 0) return undefined
  return {
    line,
    column: field(first, PLACE.column),
    offset: field(first, PLACE.offset),
    end: field(last, PLACE.end),
  }
}
