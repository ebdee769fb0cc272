import type { Arena } from '../arena/arena.js'
import { allocate, concat } from '../arena/memory.js'
import { checkBoolean, checkOptions, mistake } from '../check.js'
import type { Allocate } from '../native/addon.js'
import { native } from '../native/index.js'

export interface WriteOptions {
  /** One level of indentation: a number of spaces, or a string of spaces and tabs. */
  readonly indent?: number | string | undefined
  /** Whether a document gets an XML declaration; by default, if it had one. */
  readonly declaration?: boolean | undefined
}

function indentOf(indent: unknown): string {
  if (indent === undefined) return ''
  if (typeof indent === 'number' && Number.isInteger(indent) && indent >= 0 && indent <= 16)
    return ' '.repeat(indent)
  if (typeof indent === 'string' && indent.length <= 16 && [...indent].every((unit) => ' \t'.includes(unit)))
    return indent
  throw mistake('indent', 'a number from 0 to 16, or as many spaces and tabs', indent)
}

function write(
  arena: Arena,
  records: number[],
  options: WriteOptions | undefined,
  into: Allocate | undefined,
): (string | Uint8Array)[] {
  const { indent, declaration } = checkOptions(options, ['indent', 'declaration'])
  checkBoolean('declaration', declaration, false)
  if (declaration && records[0] !== 0)
    throw new TypeError('Only a document has a declaration: append this node to a DocumentBuilder first')
  return records.map((record) => native.write(...arena.forNative(record), indentOf(indent), declaration, into))
}

/** @internal */
export function writeString(arena: Arena, records: number[], options?: WriteOptions): string {
  return write(arena, records, options, undefined).join('')
}

/** @internal */
export function writeBytes(arena: Arena, records: number[], options?: WriteOptions): Uint8Array {
  return concat(write(arena, records, options, allocate) as Uint8Array[])
}
