import { definitions } from '../engine/index.js'
import { type Arena, NONE } from '../image/arena.js'

const { element: ELEMENT, comment: COMMENT } = definitions.kinds

function testOf(arena: Arena, node: number): string {
  if (arena.isText(node)) return 'text()'
  const kind = arena.kind(node)
  if (kind === COMMENT) return 'comment()'
  const name = arena.name(node).qualified
  return kind === ELEMENT ? name : `processing-instruction('${name}')`
}

function stepTo(arena: Arena, node: number): string {
  if (arena.isAttribute(node)) return `@${arena.name(node).qualified}`
  const test = testOf(arena, node)
  let position = 0
  let count = 0
  let previous = ''
  for (
    let at = arena.firstChild(arena.parent(node));
    at !== NONE && (at <= node || count < 2);
    at = arena.nextSibling(at)
  ) {
    const other = testOf(arena, at)
    // Adjacent text and CDATA count as one, as in XPath.
    if (other === test && !(other === 'text()' && previous === other)) count++
    if (at === node) position = count
    previous = other
  }
  return count > 1 ? `${test}[${position}]` : test
}

/** A path with names as written, and a position wherever siblings share one. */
export function pathOf(arena: Arena, node: number): string {
  const steps: string[] = []
  for (let at = node; at > 0; at = arena.parent(at)) steps.push(stepTo(arena, at))
  return `/${steps.reverse().join('/')}`
}
