import { checkOptions, checkStringTable, checkWellFormed } from '../check.js'
import { definitions, engine } from '../engine/index.js'
import { piecesOf } from '../engine/text.js'

/** Prefixes and their URIs. The prefix `''` is the default for element names. */
export type Namespaces = Readonly<Record<string, string>> | ReadonlyMap<string, string>

/** The engine keeps compiled expressions in slots. The oldest gives way, and is compiled again if it is needed. */
const slots = new Map<string, number>()
const sources: string[] = []
let nextSlot = 0

/** @internal */
export function slotOf(source: string): number {
  const known = slots.get(source)
  if (known !== undefined) return known
  const slot = nextSlot
  engine.compile(slot, piecesOf(checkWellFormed('The XPath expression', source)))
  nextSlot = (slot + 1) % definitions.xpath.slots
  const evicted = sources[slot]
  if (evicted !== undefined) slots.delete(evicted)
  sources[slot] = source
  slots.set(source, slot)
  return slot
}

/** An XPath 1.0 expression that has been checked, for use on any document. */
export class XPath {
  readonly source: string
  /** @internal */
  readonly namespaces: readonly string[]

  /** @internal */
  constructor(source: string, namespaces: readonly string[]) {
    slotOf(source)
    this.source = source
    this.namespaces = namespaces
  }

  toString(): string {
    return this.source
  }
}

export function xpath(source: string, options?: { readonly namespaces?: Namespaces | undefined }): XPath {
  return new XPath(source, checkStringTable('namespaces', checkOptions(options, ['namespaces']).namespaces))
}
