import type { Arena } from '../image/arena.js'

/** @internal */
export let arenaOf: (node: Handle) => Arena
/** @internal */
export let isHandle: (value: unknown) => value is Handle

/** What identifies a node: its document and its address. The modules that work for the nodes need no more of them. */
export abstract class Handle {
  /** @internal A test's deep comparison sees only public properties, so these two identify the node. */
  readonly documentId: number
  /** @internal */
  readonly nodeId: number
  readonly #arena: Arena

  static {
    arenaOf = (node) => node.#arena
    isHandle = (value): value is Handle => typeof value === 'object' && value !== null && #arena in value
  }

  /** @internal */
  constructor(arena: Arena, address: number) {
    this.documentId = arena.id
    this.nodeId = address
    this.#arena = arena
  }

  abstract get kind(): string

  /** The same number in every copy of the document. Document order is address order. */
  get address(): number {
    return this.nodeId
  }

  /** @internal The cell that the node starts at, or that a namespace node belongs to. */
  get cell(): number {
    return Math.floor(this.nodeId)
  }

  /** @internal The cells that writing or copying this node starts from. */
  get cells(): number[] {
    return [this.cell]
  }

  /** @internal So a node is never taken for plain data. */
  get [Symbol.toStringTag](): string {
    return 'XmlNode'
  }
}
