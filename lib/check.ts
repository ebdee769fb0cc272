// Checks on arguments. A mistake of the caller's is a TypeError; a fault in the data is an XmlError.
import { fileURLToPath } from 'node:url'
import { inspect, types } from 'node:util'

/** A path, or a `file:` URL. */
export type Path = string | { readonly href: string; readonly protocol: string }

/** Node's `Buffer` where its types are installed. */
export type NodeBuffer = typeof globalThis extends { Buffer: { alloc(size: number): infer B } } ? B : Uint8Array

export function describe(value: unknown): string {
  return inspect(value, {
    depth: 0,
    maxArrayLength: 3,
    maxStringLength: 40,
    breakLength: Number.POSITIVE_INFINITY,
  })
}

export function mistake(name: string, wanted: string, value: unknown): TypeError {
  return new TypeError(`${name} must be ${wanted}, not ${describe(value)}`)
}

export function checkString(name: string, value: unknown): string {
  if (typeof value !== 'string') throw mistake(name, 'a string', value)
  return value
}

/** A string that UTF-8 can hold. */
export function checkWellFormed(name: string, value: unknown): string {
  if (!checkString(name, value).isWellFormed()) throw mistake(name, 'a string without lone surrogates', value)
  return value as string
}

export function checkBoolean(name: string, value: unknown, fallback: boolean): boolean {
  if (value !== undefined && typeof value !== 'boolean') throw mistake(name, 'true or false', value)
  return value ?? fallback
}

export function checkLimit(name: string, value: unknown): number | undefined {
  if (value === undefined) return undefined
  if (typeof value !== 'number' || value < 0 || !(Number.isInteger(value) || value === Number.POSITIVE_INFINITY)) {
    throw mistake(name, 'a whole number from 0, or Infinity', value)
  }
  return Math.min(value, Number.MAX_SAFE_INTEGER)
}

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return Object.prototype.toString.call(value) === '[object Object]'
}

const noOptions = Object.freeze({})

export function checkOptions<T extends object>(
  options: T | undefined,
  known: readonly (keyof T)[],
  name = 'options',
): Partial<T> {
  if (options === undefined) return noOptions
  if (!isRecord(options)) throw mistake(name, 'an object', options)
  for (const key in options) {
    if (!known.includes(key as keyof T))
      throw new TypeError(`Unknown option '${key}'; ${name} can have ${known.join(', ')}`)
  }
  return options
}

/** The entries of an object or a Map. */
export function checkEntries(name: string, table: unknown): [string, unknown][] {
  if (types.isMap(table)) return [...table].map(([key, value]) => [checkString(`A key of ${name}`, key), value])
  if (!isRecord(table)) throw mistake(name, 'an object or a Map', table)
  return Object.entries(table)
}

/** A table of strings as one list of keys and values, by turns. */
export function checkStringTable(name: string, table: unknown): string[] {
  if (table === undefined) return []
  return checkEntries(name, table).flatMap(([key, value]) => [key, checkWellFormed(`${name}['${key}']`, value)])
}

export function checkPath(path: Path): string {
  const text = typeof path === 'object' && path?.protocol === 'file:' ? fileURLToPath(path.href) : path
  if (typeof text !== 'string' || text === '' || text.includes('\0'))
    throw mistake('path', 'a path or a file: URL', path)
  return text
}

/** The same bytes as a Uint8Array, if `value` is one or an ArrayBuffer. */
export function asBytes(value: unknown): Uint8Array | undefined {
  if (value instanceof Uint8Array || types.isUint8Array(value)) return value
  if (!types.isAnyArrayBuffer(value)) return undefined
  return value.byteLength === 0 ? new Uint8Array() : new Uint8Array(value)
}
