// A namespace node has no cell. Its address is its element's plus a fraction that names its declaration,
// which puts it where XPath does: after the element and before its attributes.
// Nor has the one text node that XPath makes of adjacent text and CDATA: its address is the first one's plus a half.
import type { Arena } from '../image/arena.js'

const scaleOf = (arena: Arena) => 2 ** (32 - Math.clz32(arena.cellCount))

/** The low half of a native node id: 0 for a cell, 1 for the prefix `xml`, or a declaration's address plus one. */
export function lowHalfOf(arena: Arena, address: number): number {
  return Number.isInteger(address) || arena.isText(Math.floor(address)) ? 0 : (address % 1) * scaleOf(arena)
}

export function addressOf(arena: Arena, high: number, low: number): number {
  if (low === 0) return high
  const address = high + low / scaleOf(arena)
  if (lowHalfOf(arena, address) !== low)
    throw new RangeError('The namespace axis reaches only the first 67 million nodes')
  return address
}
