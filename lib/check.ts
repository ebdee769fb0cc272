// Checks on arguments. A mistake of the caller's is a TypeError; a fault in the data is an XmlError.

/** A path, or a `file:` URL. */
export type Path = string | { readonly href: string; readonly protocol: string }

/** Node's `Buffer` where its types are installed. */
export type NodeBuffer = typeof globalThis extends { Buffer: { alloc(size: number): infer B } } ? B : Uint8Array

/** Such as `Map` or `Date`, also for an object from another realm, as under Jest. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1)
}

/** A short picture of a value for a message. It shows objects one level deep. */
export function describe(value: unknown, isInner = false): string {
  if (typeof value === 'string')
    return `'${JSON.stringify(value.slice(0, 40)).slice(1, -1)}${value.length > 40 ? '...' : ''}'`
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value === 'function') return 'a function'
  if (typeof value !== 'object' || value === null) return String(value)
  const list = <Item>(items: Item[], show: (item: Item) => string) =>
    [...items.slice(0, 3).map(show), ...(items.length > 3 ? ['...'] : [])].join(', ')
  if (!isInner && Array.isArray(value)) return `[${list(value, (item) => describe(item, true))}]`
  if (!isInner && isRecord(value))
    return `{${list(Object.keys(value), (key) => `${key}: ${describe(value[key], true)}`)}}`
  return classOf(value) === 'Date' ? String(value) : `[${classOf(value)}]`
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

const noOptions = Object.freeze(Object.create(null))

/** Whether the key is the caller's, and not one that some code has put on `Object.prototype`, of any realm. */
function isGiven(options: object, key: string): boolean {
  let owner: object | null = options
  while (owner !== null && !Object.hasOwn(owner, key)) owner = Object.getPrototypeOf(owner)
  return owner !== null && (Object.getPrototypeOf(owner) !== null || !Object.hasOwn(owner, 'isPrototypeOf'))
}

/** Read the options from the result: it lacks those that `Object.prototype` would add. */
export function checkOptions<T extends object>(
  options: T | undefined,
  known: readonly (keyof T & string)[],
  name = 'options',
): Partial<T> {
  if (options === undefined) return noOptions
  if (!isRecord(options)) throw mistake(name, 'an object', options)
  let isPolluted = false
  for (const key in options) {
    if (!Object.hasOwn(options, key) && !isGiven(options, key)) isPolluted = true
    else if (!known.includes(key as keyof T & string))
      throw new TypeError(`Unknown option '${key}'; ${name} can have ${known.join(', ')}`)
  }
  if (!isPolluted) return options
  const given: Partial<T> = Object.create(null)
  for (const key of known) if (isGiven(options, key)) given[key] = options[key]
  return given
}

/** The entries of an object or a Map. */
export function checkEntries(name: string, table: unknown): [string, unknown][] {
  if (classOf(table) === 'Map')
    return [...(table as Map<unknown, unknown>)].map(([key, value]) => [
      checkString(`A key of ${name}`, key),
      value,
    ])
  if (!isRecord(table)) throw mistake(name, 'an object or a Map', table)
  return Object.entries(table)
}

/** A table of strings as one list of keys and values, by turns. */
export function checkStringTable(name: string, table: unknown): string[] {
  if (table === undefined) return []
  const list: string[] = []
  for (const [key, value] of checkEntries(name, table))
    list.push(
      key,
      typeof value === 'string' && value.isWellFormed() ? value : checkWellFormed(`${name}['${key}']`, value),
    )
  return list
}

/** The same bytes as a Uint8Array, if `value` is one or an ArrayBuffer. */
export function asBytes(value: unknown): Uint8Array | undefined {
  if (value instanceof Uint8Array) return value
  const kind = classOf(value)
  if (kind === 'Uint8Array' && ArrayBuffer.isView(value)) return value as Uint8Array
  if (kind !== 'ArrayBuffer' && kind !== 'SharedArrayBuffer') return undefined
  const buffer = value as ArrayBufferLike
  return buffer.byteLength === 0 ? new Uint8Array() : new Uint8Array(buffer)
}
