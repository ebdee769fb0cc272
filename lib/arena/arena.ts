import type { NodeArguments } from '../native/addon.js'
import { definitions } from '../native/index.js'
import type { Image, Name } from './image.js'
import { detached, type Memory } from './memory.js'

const { entry: ENTRY, record: RECORD } = definitions
const {
  size: SIZE,
  tag: TAG,
  name: NAME,
  parent: PARENT,
  extent: EXTENT,
  count: COUNT,
  kindMask: KIND_MASK,
  asciiFlag: ASCII_FLAG,
} = RECORD
const {
  element: ELEMENT,
  attribute: ATTRIBUTE,
  declaration: DECLARATION,
  text: TEXT,
  cdata: CDATA,
} = definitions.kinds
const IS_ALIGNED = definitions.layout.id === 0

/** The address that no node has. */
export const NONE = -1

/** Reads the records of one document. A node is an address; native/include/vs-xml/layout.hpp draws the fields. */
export class Arena {
  readonly image: Image
  readonly entry: number
  /** The handle of the document node, once it has one. */
  document: object | undefined = undefined
  private readonly memory: Memory
  private readonly words: Int32Array
  /** Where the first record starts: in words in the aligned layout, and else in bytes. */
  private readonly first: number

  constructor(image: Image, entry: number) {
    this.image = image
    this.entry = entry
    this.memory = image.memory
    this.words = image.memory.words
    const first = image.records + image.memory.long(image.entry(entry) + ENTRY.firstRecord) * SIZE
    this.first = IS_ALIGNED ? (first / 4) | 0 : first
  }

  private word(node: number, field: number): number {
    return this.words[this.first + node * (SIZE >> 2) + (field >> 2)] ?? detached()
  }

  private tag(node: number): number {
    return IS_ALIGNED ? this.word(node, TAG) : this.memory.byte(this.first + node * SIZE + TAG)
  }

  private wide(node: number, field: number): number {
    return IS_ALIGNED ? this.word(node, field) : this.memory.packed(this.first + node * SIZE + field)
  }

  private narrow(node: number, field: number): number {
    return IS_ALIGNED ? this.word(node, field) : this.memory.count(this.first + node * SIZE + field)
  }

  /** The nodes, and the properties after them. */
  get recordCount(): number {
    return this.memory.word(this.image.entry(this.entry) + ENTRY.recordCount)
  }

  kind(node: number): number {
    return this.tag(node) & KIND_MASK
  }

  isContainer(node: number): boolean {
    return this.kind(node) <= ELEMENT
  }

  isAttribute(node: number): boolean {
    const kind = this.kind(node)
    return kind === ATTRIBUTE || kind === DECLARATION
  }

  isText(node: number): boolean {
    const kind = this.kind(node)
    return kind === TEXT || kind === CDATA
  }

  nameIndex(node: number): number {
    return this.narrow(node, NAME)
  }

  name(node: number): Name {
    return this.image.name(this.narrow(node, NAME))
  }

  /** The string of a node that is not a container. */
  value(node: number): string {
    return this.image.string(
      this.wide(node, EXTENT),
      this.narrow(node, COUNT),
      (this.tag(node) & ASCII_FLAG) !== 0,
    )
  }

  isBlank(node: number): boolean {
    return this.image.isBlank(this.wide(node, EXTENT), this.narrow(node, COUNT))
  }

  /** One past the last record of the subtree. */
  end(node: number): number {
    return node + (this.isContainer(node) ? this.wide(node, EXTENT) : 1)
  }

  /** One past the node's attributes: its first child, if that is before `end(node)`. */
  content(node: number): number {
    return node + 1 + (this.isContainer(node) ? this.narrow(node, COUNT) : 0)
  }

  parent(node: number): number {
    const distance = this.wide(node, PARENT)
    return distance === 0 ? NONE : node - distance
  }

  firstChild(node: number): number {
    const child = this.content(node)
    return child < this.end(node) ? child : NONE
  }

  nextSibling(node: number): number {
    if (node === 0 || this.isAttribute(node)) return NONE
    const next = this.end(node)
    return next < this.end(this.parent(node)) ? next : NONE
  }

  /** The record before a node ends its previous sibling's subtree, so climbing from it finds that sibling. */
  previousSibling(node: number): number {
    const parent = this.parent(node)
    if (parent === NONE || node <= this.content(parent)) return NONE
    let sibling = node - 1
    while (this.parent(sibling) > parent) sibling = this.parent(sibling)
    return sibling
  }

  /** All the text below a container, or another node's value. */
  text(node: number): string {
    if (!this.isContainer(node)) return this.value(node)
    return this.textBetween(this.content(node), this.end(node))
  }

  textBetween(start: number, end: number): string {
    let text = ''
    for (let at = start; at < end; at = this.content(at)) {
      if (this.isText(at)) text += this.value(at)
    }
    return text
  }

  /** One past the adjacent text and CDATA nodes that start at `node`, which XPath sees as one. */
  endOfTextRun(node: number): number {
    const limit = this.end(this.parent(node))
    let end = node + 1
    while (end < limit && this.isText(end)) end++
    return end
  }

  forNative(node: number): NodeArguments {
    return [...this.image.forNative(), this.entry, node]
  }
}
