import { engine } from '../engine/index.js'
import type { Arena } from '../image/arena.js'

/** A path with names as written, and a position wherever siblings share one. */
export function pathOf(arena: Arena, node: number): string {
  return engine.path(...arena.forNative(node))
}
