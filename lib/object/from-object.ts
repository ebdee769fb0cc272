import { DocumentBuilder } from '../build/document-builder.js'
import { checkOptions, classOf, isRecord, mistake } from '../check.js'
import { BUILD_OPTIONS, type BuildOptions } from '../parse/options.js'
import type { Document } from '../tree/nodes.js'
import { type KeyOptions, keysOf } from './keys.js'

export interface FromObjectOptions extends KeyOptions, BuildOptions {}

function textOf(key: string, value: unknown): string {
  if (typeof value === 'string') return value
  if (value === null) return ''
  if (typeof value === 'boolean' || typeof value === 'bigint' || Number.isFinite(value)) return String(value)
  if (classOf(value) === 'Date' && !Number.isNaN((value as Date).getTime())) return (value as Date).toISOString()
  throw mistake(`The value of '${key}'`, 'a string, a finite number, a boolean, a date or null', value)
}

/** Its entries, with one for each item of an array and none for undefined. */
function* entriesOf(object: Readonly<Record<string, unknown>>): Generator<[string, unknown]> {
  for (const [key, value] of Object.entries(object)) {
    for (const item of Array.isArray(value) ? value : [value]) {
      if (item !== undefined) yield [key, item]
    }
  }
}

/** The reverse of `toObject`: the one key of `value` is the root element. */
export function fromObject(value: object, options?: FromObjectOptions): Document {
  const {
    attributePrefix: givenPrefix,
    textKey: givenKey,
    ...rest
  } = checkOptions(options, [...BUILD_OPTIONS, 'attributePrefix', 'textKey'])
  const { attributePrefix, textKey } = keysOf({ attributePrefix: givenPrefix, textKey: givenKey })
  if (attributePrefix === '') throw mistake('attributePrefix', 'a string that tells attributes from elements', '')
  if (!isRecord(value) || [...entriesOf(value)].length !== 1)
    throw mistake('The value', 'an object with one key, for the root element', value)
  const isAttribute = (key: string) => key !== textKey && key.startsWith(attributePrefix)

  const builder = new DocumentBuilder(rest)
  const open = [{ object: value, entries: entriesOf(value) }]
  const ancestors = new Set<object>([value])
  for (let top = open.at(-1); top !== undefined; top = open.at(-1)) {
    const next = top.entries.next()
    if (next.done) {
      ancestors.delete(top.object)
      open.pop()
      if (open.length > 0) builder.end()
      continue
    }
    const [key, item] = next.value
    if (key === textKey) {
      builder.text(textOf(key, item))
    } else if (isAttribute(key)) {
      // It was written with its element, since attributes come first.
    } else if (!isRecord(item)) {
      builder.begin(key).text(textOf(key, item)).end()
    } else {
      if (ancestors.has(item)) throw new TypeError(`The value of '${key}' contains itself`)
      builder.begin(key)
      for (const [name, text] of Object.entries(item)) {
        if (isAttribute(name) && text !== undefined)
          builder.attr(name.slice(attributePrefix.length), textOf(name, text))
      }
      ancestors.add(item)
      open.push({ object: item, entries: entriesOf(item) })
    }
  }
  return builder.close()
}
