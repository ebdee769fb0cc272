import { asBytes, mistake } from '../check.js'
import { isHandle } from '../tree/handle.js'
import type { Document, Element } from '../tree/nodes.js'

/** @internal Tells a document or an element from XML that is still to be parsed, and refuses anything else. */
export function isTree(value: unknown, name = 'The input'): value is Document | Element {
  if (isHandle(value) && (value.kind === 'document' || value.kind === 'element')) return true
  if (typeof value === 'string' || asBytes(value) !== undefined) return false
  throw mistake(name, 'a document, an element, or XML as a string or bytes', value)
}
