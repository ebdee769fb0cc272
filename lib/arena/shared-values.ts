import type { Arena } from './arena.js'

const LONGEST = 12
const FEWEST_NODES = 2048
const MOST_SLOT_BITS = 12

/** Reads values so that short ones that repeat are one string, which makes a large result much smaller. */
export class SharedValues {
  private readonly arena: Arena
  /** For each slot, the length of a value and three words with its bytes. */
  private readonly keys: Int32Array | undefined
  private readonly strings: string[]
  private readonly view: DataView | undefined

  constructor(arena: Arena, nodeCount: number) {
    this.arena = arena
    const isWorthIt = nodeCount >= FEWEST_NODES && arena.image.external === undefined
    const { bytes } = arena.image.memory
    this.keys = isWorthIt ? new Int32Array(4 << MOST_SLOT_BITS) : undefined
    this.strings = isWorthIt ? new Array(1 << MOST_SLOT_BITS).fill('') : []
    this.view = isWorthIt ? new DataView(bytes.buffer, bytes.byteOffset, bytes.length) : undefined
  }

  value(node: number): string {
    const { arena, keys, view } = this
    const length = arena.count(node)
    if (keys === undefined || view === undefined || length > LONGEST) return arena.value(node)
    // The words end with the value, since the header and the records stand before any symbol.
    const end = arena.image.symbolsOrigin + arena.extent(node) + length
    const first = length > 8 ? view.getInt32(end - 12, true) >> (96 - 8 * length) : 0
    const second = length > 4 ? view.getInt32(end - 8, true) >> Math.max(0, 64 - 8 * length) : 0
    const third = length > 0 ? view.getInt32(end - 4, true) >> Math.max(0, 32 - 8 * length) : 0
    const slot =
      Math.imul(third ^ Math.imul(second ^ Math.imul(first, 0x2c1b3c6d), 0x297a2d39), 0x9e3779b1) >>>
      (32 - MOST_SLOT_BITS)
    const at = slot << 2
    if (keys[at] === length && keys[at + 1] === first && keys[at + 2] === second && keys[at + 3] === third)
      return this.strings[slot] as string
    keys[at] = length
    keys[at + 1] = first
    keys[at + 2] = second
    keys[at + 3] = third
    const value = arena.value(node)
    this.strings[slot] = value
    return value
  }

  textBetween(start: number, end: number): string {
    return end === start + 1 && this.arena.isText(start) ? this.value(start) : this.arena.textBetween(start, end)
  }
}
