import { allocate } from '../bytes.js'
import { checkBoolean, checkOptions, mistake } from '../check.js'
import { engine } from '../engine/index.js'
import type { Arena } from '../image/arena.js'

export interface WriteOptions {
  /** One level of indentation: a number of spaces, or a string of spaces and tabs. */
  readonly indent?: number | string | undefined
  /** Whether a document gets an XML declaration; by default, if it had one. */
  readonly declaration?: boolean | undefined
}

const WRITE_OPTIONS = ['indent', 'declaration'] as const

function indentOf(indent: unknown): string {
  if (indent === undefined) return ''
  if (typeof indent === 'number' && Number.isInteger(indent) && indent >= 0 && indent <= 16)
    return ' '.repeat(indent)
  if (typeof indent === 'string' && indent.length <= 16 && [...indent].every((unit) => ' \t'.includes(unit)))
    return indent
  throw mistake('indent', 'a number from 0 to 16, or as many spaces and tabs', indent)
}

/** The cells are adjacent. */
function write(
  arena: Arena,
  cells: number[],
  options: WriteOptions | undefined,
  asBytes: boolean,
): string | Uint8Array {
  const { indent, declaration } = checkOptions(options, WRITE_OPTIONS)
  checkBoolean('declaration', declaration, false)
  const first = cells[0]
  if (declaration && first !== 0)
    throw new TypeError('Only a document has a declaration: append this node to a DocumentBuilder first')
  if (first === undefined) return asBytes ? allocate(0) : ''
  return engine.write(...arena.forNative(first), cells.length, asBytes, indentOf(indent), declaration)
}

/** @internal */
export function writeString(arena: Arena, cells: number[], options?: WriteOptions): string {
  return write(arena, cells, options, false) as string
}

/** @internal */
export function writeBytes(arena: Arena, cells: number[], options?: WriteOptions): Uint8Array {
  return write(arena, cells, options, true) as Uint8Array
}
