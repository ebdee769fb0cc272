import type { Arena } from '../arena/arena.js'
import { allocate } from '../arena/memory.js'
import { definitions, native } from '../native/index.js'
import { addressOf, lowHalfOf } from './addresses.js'
import { programs, slotOf } from './expression.js'

export const GOAL = definitions.xpath

/** Names and values by turns, as the addon takes them. */
export interface Bindings {
  readonly namespaces?: readonly string[] | undefined
  readonly variables?: readonly (string | number | boolean | Uint8Array)[] | undefined
}

const room = allocate(32 * 1024)
const roomWords = new Int32Array(room.buffer, room.byteOffset, room.length / 4)
let found = roomWords

function allocateFound(size: number): Uint8Array {
  const bytes = allocate(size)
  found = new Int32Array(bytes.buffer, bytes.byteOffset, size / 4)
  return bytes
}

export function packNodes(arena: Arena, addresses: readonly number[]): Uint8Array {
  return new Uint8Array(
    Int32Array.from(addresses.flatMap((address) => [lowHalfOf(arena, address), Math.floor(address)])).buffer,
  )
}

/** Nodes come as what `make` gives for their addresses. */
export function evaluate<Item>(
  arena: Arena,
  context: number,
  source: string,
  goal: number,
  { namespaces, variables }: Bindings,
  make: (arena: Arena, address: number) => Item,
): string | number | boolean | Item[] {
  const [bytes, offset, symbols] = arena.image.forNative()
  const scalar = native.evaluate(
    programs,
    slotOf(source),
    bytes,
    offset,
    symbols,
    arena.entry,
    Math.floor(context),
    lowHalfOf(arena, context),
    goal,
    namespaces,
    variables,
    room,
    allocateFound,
  )
  if (scalar !== undefined) return scalar
  const ids = found
  found = roomWords
  const items = new Array<Item>(ids[0] as number)
  for (let index = 0; index < items.length; index++) {
    items[index] = make(arena, addressOf(arena, ids[2 * index + 3] as number, ids[2 * index + 2] as number))
  }
  return items
}
