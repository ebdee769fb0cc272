import type { Arena } from '../arena/arena.js'
import { allocate, asBuffer } from '../arena/memory.js'
import { checkBoolean, checkOptions, mistake } from '../check.js'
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
  if (typeof indent === 'string' && /^[ \t]{0,16}$/.test(indent)) return indent
  throw mistake('indent', 'a number from 0 to 16, or as many spaces and tabs', indent)
}

function write(
  arena: Arena,
  node: number,
  options: WriteOptions | undefined,
  prefersString: boolean,
): string | Uint8Array {
  const { indent, declaration } = checkOptions(options, ['indent', 'declaration'])
  checkBoolean('declaration', declaration, false)
  return native.write(...arena.forNative(node), indentOf(indent), declaration, allocate, prefersString)
}

/** @internal */
export function writeString(arena: Arena, node: number, options?: WriteOptions): string {
  const written = write(arena, node, options, true)
  return typeof written === 'string' ? written : asBuffer(written).toString()
}

/** @internal */
export function writeBytes(arena: Arena, node: number, options?: WriteOptions): Buffer {
  return write(arena, node, options, false) as Buffer
}
