import { definitions } from '../engine/index.js'
import { type Arena, NONE } from '../image/arena.js'
import { attributeValue } from '../image/find.js'
import type { Handle } from './handle.js'

const { element: ELEMENT, instruction: INSTRUCTION } = definitions.kinds

const KIND_NAMES: string[] = []
for (const [name, kind] of Object.entries(definitions.kinds)) KIND_NAMES[kind] = name
KIND_NAMES[definitions.kinds.declaration] = 'attribute'
KIND_NAMES[INSTRUCTION] = 'processing-instruction'

/** A cursor that stands on one kind of node. */
export interface CursorAt<At extends { readonly kind: string }, Name, Value> {
  readonly kind: At['kind']
  /** The name as written, or an instruction's target. */
  readonly name: Name
  readonly value: Value
  /** A handle that stays where the cursor is now. */
  readonly node: At
  /** An element's attributes as written, `xmlns` declarations included; 0 on other nodes. */
  readonly attributeCount: number
  /** These throw a RangeError outside 0 to `attributeCount - 1`. */
  attributeName(index: number): string
  attributeValue(index: number): string
  attr(name: string): string | undefined
  /** Each of these returns whether the cursor moved. */
  gotoFirstChild(): boolean
  gotoNextSibling(): boolean
  gotoPreviousSibling(): boolean
  gotoParent(): boolean
  /** Moves in document order, past attributes. */
  gotoNext(): boolean
}

type Node = Handle & { readonly text: string }
type MakeNode = (arena: Arena, address: number) => Node

class ArenaCursor {
  // These two are public for the sake of a test's deep comparison, which sees nothing else.
  address: number
  readonly documentId: number
  readonly #arena: Arena
  readonly #makeNode: MakeNode
  readonly #top: number
  readonly #end: number

  constructor(arena: Arena, top: number, makeNode: MakeNode) {
    this.#arena = arena
    this.#makeNode = makeNode
    this.address = this.#top = top
    this.documentId = arena.id
    this.#end = arena.end(top)
  }

  get kind(): string | undefined {
    return KIND_NAMES[this.#arena.kind(this.address)]
  }

  get name(): string | undefined {
    const index = this.#arena.nameIndex(this.address)
    return index === 0 ? undefined : this.#arena.image.name(index).qualified
  }

  get value(): string | undefined {
    return this.#arena.isContainer(this.address) ? undefined : this.#arena.value(this.address)
  }

  get node(): Node {
    return this.#makeNode(this.#arena, this.address)
  }

  get attributeCount(): number {
    return this.#arena.kind(this.address) === ELEMENT ? this.#arena.content(this.address) - this.address - 1 : 0
  }

  attributeName(index: number): string {
    return this.#arena.name(this.#attribute(index)).qualified
  }

  attributeValue(index: number): string {
    return this.#arena.value(this.#attribute(index))
  }

  attr(name: string): string | undefined {
    return this.#arena.kind(this.address) === ELEMENT ? attributeValue(this.#arena, this.address, name) : undefined
  }

  gotoFirstChild(): boolean {
    return this.#goto(this.#arena.firstChild(this.address))
  }

  gotoNextSibling(): boolean {
    return this.address !== this.#top && this.#goto(this.#arena.nextSibling(this.address))
  }

  gotoPreviousSibling(): boolean {
    return this.address !== this.#top && this.#goto(this.#arena.previousSibling(this.address))
  }

  gotoParent(): boolean {
    return this.address !== this.#top && this.#goto(this.#arena.parent(this.address))
  }

  gotoNext(): boolean {
    const next = this.#arena.content(this.address)
    if (next >= this.#end) return false
    this.address = next
    return true
  }

  #goto(address: number): boolean {
    if (address === NONE) return false
    this.address = address
    return true
  }

  #attribute(index: number): number {
    if (index >>> 0 !== index || index >= this.attributeCount) this.#refuse(index)
    return this.address + 1 + index
  }

  #refuse(index: number): never {
    throw new RangeError(`There is no attribute ${index}: this node has ${this.attributeCount}`)
  }
}

/** Stands on adjacent text and CDATA as one node, and so never moves. */
class RunCursor extends ArenaCursor {
  override get kind(): 'text' {
    return 'text'
  }

  override get value(): string {
    return this.node.text
  }
}

/** @internal */
export function cursorOnRun(arena: Arena, first: number, run: Node): unknown {
  return new RunCursor(arena, first, () => run)
}

/** @internal */
export function createCursor(arena: Arena, top: number, makeNode: MakeNode): unknown {
  return new ArenaCursor(arena, top, makeNode)
}
