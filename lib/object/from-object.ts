import { NativeBuilder } from '../build/native-builder.js'
import { checkOptions, classOf, isRecord, mistake } from '../check.js'
import { definitions } from '../engine/index.js'
import { BUILD_OPTIONS, type BuildOptions, switchesOf } from '../parse/options.js'
import { type Document, documentOf } from '../tree/nodes.js'
import { type KeyOptions, keysOf } from './keys.js'

export interface FromObjectOptions extends KeyOptions, BuildOptions {}

const { begin: BEGIN, attribute: ATTRIBUTE, text: TEXT, end: END } = definitions.events
const OPTIONS = [...BUILD_OPTIONS, 'attributePrefix', 'textKey'] as const

type Fields = Readonly<Record<string, unknown>>

function textOf(key: string, value: unknown): string {
  if (typeof value === 'string') return value
  if (value === null) return ''
  if (typeof value === 'boolean' || typeof value === 'bigint' || Number.isFinite(value)) return String(value)
  if (classOf(value) === 'Date' && !Number.isNaN((value as Date).getTime())) return (value as Date).toISOString()
  throw mistake(`The value of '${key}'`, 'a string, a finite number, a boolean, a date or null', value)
}

/** An object whose element is open, and how far it has been written. */
class Frame {
  readonly parent: Frame | undefined
  readonly depth: number
  readonly key: string
  readonly object: Fields
  readonly keys: string[]
  readonly values: unknown[]
  index = 0
  /** Within the value at `index`, if that is an array. */
  item = 0

  constructor(parent: Frame | undefined, key: string, object: Fields) {
    this.parent = parent
    this.depth = parent === undefined ? 1 : parent.depth + 1
    this.key = key
    this.object = object
    this.keys = Object.keys(object)
    const values = Object.values(object)
    // They differ only if a getter has added or deleted a property.
    this.values = values.length === this.keys.length ? values : this.keys.map((name) => object[name])
  }
}

/** A cycle makes the nesting grow without end, so it is enough to look for one whenever the depth has doubled. */
function checkForCycle(innermost: Frame): void {
  const frames: Frame[] = []
  for (let frame: Frame | undefined = innermost; frame !== undefined; frame = frame.parent) frames.push(frame)
  const ancestors = new Set<object>()
  for (const { key, object } of frames.reverse()) {
    if (ancestors.has(object)) throw new TypeError(`The value of '${key}' contains itself`)
    ancestors.add(object)
  }
}

class ObjectWriter {
  private readonly builder: NativeBuilder
  private readonly attributePrefix: string
  private readonly textKey: string
  private checkedDepth = 16

  constructor(builder: NativeBuilder, attributePrefix: string, textKey: string) {
    this.builder = builder
    this.attributePrefix = attributePrefix
    this.textKey = textKey
  }

  write(top: Frame): void {
    for (let frame: Frame | undefined = top; frame !== undefined; ) {
      const child = this.advance(frame)
      if (child === undefined && frame !== top) this.builder.mark(END)
      frame = child ?? frame.parent
    }
  }

  private isAttribute(key: string): boolean {
    const prefix = this.attributePrefix
    return (
      key.charCodeAt(0) === prefix.charCodeAt(0) &&
      (prefix.length === 1 || key.startsWith(prefix)) &&
      key !== this.textKey
    )
  }

  /** Writes the frame's content up to the next object, and opens that. */
  private advance(frame: Frame): Frame | undefined {
    const { keys, values } = frame
    for (; frame.index < keys.length; frame.index++) {
      const key = keys[frame.index] as string
      const value = values[frame.index]
      if (this.isAttribute(key)) continue
      if (!Array.isArray(value)) {
        const child = this.writeItem(frame, key, value)
        if (child === undefined) continue
        frame.index++
        return child
      }
      while (frame.item < value.length) {
        const child = this.writeItem(frame, key, value[frame.item++])
        if (child !== undefined) return child
      }
      frame.item = 0
    }
    return undefined
  }

  private writeItem(parent: Frame, key: string, item: unknown): Frame | undefined {
    const { builder } = this
    if (item === undefined) return undefined
    if (key === this.textKey) {
      builder.send(TEXT, textOf(key, item))
      return undefined
    }
    builder.send(BEGIN, key)
    if (typeof item === 'object' && isRecord(item)) return this.open(new Frame(parent, key, item))
    builder.send(TEXT, textOf(key, item))
    builder.mark(END)
    return undefined
  }

  /** Attributes come first, wherever their keys stand. */
  private open(frame: Frame): Frame {
    if (frame.depth > this.checkedDepth) {
      this.checkedDepth *= 2
      checkForCycle(frame)
    }
    const { keys, values } = frame
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index] as string
      const value = values[index]
      if (value !== undefined && this.isAttribute(key))
        this.builder.sendPair(ATTRIBUTE, key.slice(this.attributePrefix.length), textOf(key, value))
    }
    return frame
  }
}

function countItems(values: readonly unknown[]): number {
  let count = 0
  for (const value of values)
    count += Array.isArray(value) ? value.filter((item) => item !== undefined).length : Number(value !== undefined)
  return count
}

/** The reverse of `toObject`: the one key of `value` is the root element. */
export function fromObject(value: object, options?: FromObjectOptions): Document {
  const checked = checkOptions(options, OPTIONS)
  const { attributePrefix, textKey } = keysOf(checked)
  if (attributePrefix === '') throw mistake('attributePrefix', 'a string that tells attributes from elements', '')
  const top = isRecord(value) ? new Frame(undefined, '', value) : undefined
  if (top === undefined || countItems(top.values) !== 1)
    throw mistake('The value', 'an object with one key, for the root element', value)
  const builder = new NativeBuilder(switchesOf(checked, false), false)
  new ObjectWriter(builder, attributePrefix, textKey).write(top)
  return documentOf(builder.close())
}
