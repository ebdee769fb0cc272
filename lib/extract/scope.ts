import type { Arena } from '../arena/arena.js'
import { type Bindings, evaluate, GOAL } from '../xpath/evaluate.js'
import { type FromBytes, isRefusal } from './convert.js'

const same = (_: Arena, address: number) => address
let scopeCount = 0

/** One call of `extract`. */
export class Scope {
  readonly number = ++scopeCount
  readonly arena: Arena
  readonly bindings: Bindings
  /** Whether the arena's names and strings can be taken as XPath takes them. */
  readonly isPlain: boolean
  /** The paths that have found nothing and were checked for a missing default namespace. */
  readonly excused = new Set<object>()

  constructor(arena: Arena, bindings: Bindings) {
    this.arena = arena
    this.bindings = bindings
    this.isPlain = arena.image.hasNamespaces && !arena.image.hasRawStrings
  }

  evaluate(
    context: number,
    source: string,
    goal: number,
    bindings = this.bindings,
  ): string | number | boolean | number[] {
    return evaluate(this.arena, context, source, goal, bindings, same)
  }

  /** XPath sees adjacent text and CDATA as one node, at the first of them. */
  wholeNode(node: number): number {
    if (!Number.isInteger(node) || !this.arena.isText(node)) return node
    return (this.evaluate(node, '.', GOAL.nodes) as number[])[0] ?? node
  }

  /** What the options bind a prefix to. */
  given(prefix: string): string | undefined {
    const namespaces = this.bindings.namespaces ?? []
    for (let index = 0; index < namespaces.length; index += 2) {
      if (namespaces[index] === prefix) return namespaces[index + 1]
    }
    return undefined
  }

  /** Converts the string value where it stands; undefined if it is not one stored string, or is refused. */
  convertInPlace<Value>(node: number, convert: FromBytes<Value>): Value | undefined {
    const { arena } = this
    const { image } = arena
    if (!this.isPlain || !Number.isInteger(node) || image.external !== undefined) return undefined
    const holder = arena.isAttribute(node) ? node : arena.content(node)
    if (holder !== node && (holder + 1 !== arena.end(node) || !arena.isText(holder))) return undefined
    const start = image.symbolsOrigin + arena.extent(holder)
    const value = convert(image.memory.bytes, start, start + arena.count(holder))
    return isRefusal(value) ? undefined : value
  }

  /** The XPath string value. */
  text(node: number): string {
    const { arena } = this
    if (!this.isPlain || !Number.isInteger(node)) return this.evaluate(node, 'string()', GOAL.value) as string
    return arena.isText(node) ? arena.textBetween(node, arena.endOfTextRun(node)) : arena.text(node)
  }
}
