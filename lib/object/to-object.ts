import type { Arena } from '../arena/arena.js'
import { SharedValues } from '../arena/shared-values.js'
import { checkBoolean, checkOptions, checkString, mistake } from '../check.js'
import { XmlError } from '../error.js'
import { definitions } from '../native/index.js'
import { defineOwn, isInherited } from '../properties.js'
import { pathOf } from '../tree/path.js'
import { type KeyOptions, keysOf } from './keys.js'
import { objectFor } from './sized.js'

const { element: ELEMENT, attribute: ATTRIBUTE, text: TEXT, cdata: CDATA } = definitions.kinds

export interface XmlObject {
  [key: string]: string | XmlObject | (string | XmlObject)[]
}

export interface ToObjectOptions extends KeyOptions {
  /** Elements that are arrays even where they occur once: `'all'`, or names and paths such as `channel/item`. */
  readonly arrays?: 'all' | boolean | readonly string[] | undefined
  /** When false, attributes are left out. */
  readonly attributes?: boolean | undefined
  /** Keys have no prefixes, and `xmlns` declarations are left out. */
  readonly localNames?: boolean | undefined
}

type Value = string | XmlObject

/** A key of the result, with notes on the object that is being made: they spare looking it up there. */
class Key {
  readonly text: string
  /** Assigning such a key could call a setter, or fail where prototypes are frozen. */
  readonly isInherited: boolean
  /** The paths that make an element with this key an array, each as its steps from there upwards. */
  arrayPaths: string[][] | undefined = undefined
  /** The element that the notes are about. */
  owner = -1
  /** What gives it the key: an attribute, elements or text. */
  kind = 0
  /** How many of its values are still to be placed. */
  pending = 0
  list: Value[] | undefined = undefined

  constructor(text: string) {
    this.text = text
    this.isInherited = isInherited(text)
  }
}

/**
 * Makes each object when its element ends, so that every array gets its exact size: most of the time goes to the
 * garbage collector, which copies the result as it grows.
 */
class Converter {
  private readonly arena: Arena
  private readonly strings: SharedValues
  private readonly attributePrefix: string
  private readonly textKey: Key
  private readonly hasAttributes: boolean
  private readonly hasLocalNames: boolean
  private readonly isAllArrays: boolean
  private readonly keys = new Map<string, Key>()
  private readonly elementKeys: (Key | undefined)[] = []
  private readonly attributeKeys: (Key | undefined)[] = []
  /** A stack of the parts of the open elements. */
  private readonly partKeys: Key[] = []
  private readonly partKinds: number[] = []
  private partValues: Value[] = new Array(64).fill('')
  private partCount = 0

  constructor(arena: Arena, top: number, options: ToObjectOptions) {
    const { attributePrefix, textKey } = keysOf(options)
    const { arrays = false } = options
    this.arena = arena
    this.strings = new SharedValues(arena, arena.end(top) - top)
    this.attributePrefix = attributePrefix
    this.textKey = this.key(textKey)
    this.hasAttributes = checkBoolean('attributes', options.attributes, true)
    this.hasLocalNames = checkBoolean('localNames', options.localNames, false)
    this.isAllArrays = arrays === 'all' || arrays === true
    if (typeof arrays === 'boolean' || arrays === 'all') return
    if (!Array.isArray(arrays)) throw mistake('arrays', "'all', or an array of names and paths", arrays)
    for (const path of arrays) {
      if ([...'{*@['].some((sign) => checkString('An entry of arrays', path).includes(sign)))
        throw mistake('An entry of arrays', 'a key of the result, or a path of keys', path)
      const [name = '', ...above] = (path.startsWith('//') ? path.slice(2) : path).split('/').reverse()
      const key = this.key(name)
      key.arrayPaths = [...(key.arrayPaths ?? []), above]
    }
  }

  convert(top: number): XmlObject {
    const { arena } = this
    /** For each open element, its first part. */
    const firstParts: number[] = []
    let owner = arena.parent(top)
    let ownerEnd = arena.end(top)
    for (let at = top; at < ownerEnd || firstParts.length > 0; ) {
      if (at >= ownerEnd) {
        this.addElement(owner, this.takeObject(owner, firstParts.pop() as number))
        owner = arena.parent(owner)
        if (firstParts.length > 0) ownerEnd = arena.end(owner)
      } else if (arena.kind(at) !== ELEMENT) {
        at = this.addMixedText(at, ownerEnd)
      } else {
        const first = this.partCount
        const content = arena.content(at)
        const end = arena.end(at)
        if (this.hasAttributes) this.addAttributes(at + 1, content)
        let child = content
        while (child < end && arena.kind(child) !== ELEMENT) child++
        if (child < end) {
          firstParts.push(first)
          owner = at
          ownerEnd = end
          at = content
        } else {
          this.addElement(at, this.takeLeaf(at, first, this.strings.textBetween(content, end)))
          at = end
        }
      }
    }
    const result: XmlObject = {}
    assign(result, this.partKeys[0] as Key, this.partValues[0] as Value)
    // Once in the old generation, even a dead stack would keep the result alive through every minor collection.
    this.partValues.fill('')
    return result
  }

  private key(text: string): Key {
    const key = this.keys.get(text) ?? new Key(text)
    this.keys.set(text, key)
    return key
  }

  private nameOf(node: number): string {
    return this.hasLocalNames ? this.arena.name(node).local : this.arena.name(node).qualified
  }

  private addPart(key: Key, kind: number, value: Value): void {
    const index = this.partCount++
    if (index === this.partValues.length) this.grow()
    this.partKeys[index] = key
    this.partKinds[index] = kind
    this.partValues[index] = value
  }

  private grow(): void {
    const old = this.partValues
    this.partValues = old.concat(old)
    old.fill('')
  }

  private addElement(element: number, value: Value): void {
    const index = this.arena.nameIndex(element)
    this.elementKeys[index] ??= this.key(this.nameOf(element))
    this.addPart(this.elementKeys[index], ELEMENT, value)
  }

  private addAttributes(start: number, end: number): void {
    const { arena } = this
    for (let at = start; at < end; at++) {
      if (this.hasLocalNames && arena.kind(at) !== ATTRIBUTE) continue
      const index = arena.nameIndex(at)
      this.attributeKeys[index] ??= this.key(this.attributePrefix + this.nameOf(at))
      this.addPart(this.attributeKeys[index], ATTRIBUTE, this.strings.value(at))
    }
  }

  private takeLeaf(element: number, first: number, text: string): Value {
    if (first === this.partCount) return text
    if (text !== '') this.addPart(this.textKey, TEXT, text)
    return this.takeObject(element, first)
  }

  /** Takes the parts from `first` on off the stack, as the object of `owner`. */
  private takeObject(owner: number, first: number): XmlObject {
    const end = this.partCount
    let size = 0
    for (let part = first; part < end; part++) if (this.count(owner, part) === 1) size++
    const object = objectFor(size) as XmlObject
    for (let part = first; part < end; part++)
      this.place(object, this.partKeys[part] as Key, this.partValues[part] as Value)
    this.partCount = first
    return object
  }

  private count(owner: number, part: number): number {
    const key = this.partKeys[part] as Key
    const kind = this.partKinds[part] as number
    if (key.owner !== owner) {
      key.owner = owner
      key.kind = kind
    } else if (kind !== key.kind || kind === ATTRIBUTE) {
      this.collide(key, owner)
    }
    return ++key.pending
  }

  private place(object: XmlObject, key: Key, value: Value): void {
    const pending = key.pending--
    if (key.list === undefined) {
      if (pending === 1 && !this.isListed(key)) {
        assign(object, key, value)
        return
      }
      key.list = new Array(pending)
      assign(object, key, key.list)
    }
    const { list } = key
    list[list.length - pending] = value
    if (pending > 1) return
    key.list = undefined
    if (key.kind === TEXT) assign(object, key, list.join(''))
  }

  /** Whether the options make an array of a single value. */
  private isListed(key: Key): boolean {
    if (key.kind !== ELEMENT) return false
    if (this.isAllArrays || key.arrayPaths === undefined) return this.isAllArrays
    for (const above of key.arrayPaths) {
      if (this.isBelow(key.owner, above)) return true
    }
    return false
  }

  /** An empty step is the document. */
  private isBelow(parent: number, steps: readonly string[]): boolean {
    let at = parent
    for (const step of steps) {
      if (at < 0 || this.nameOf(at) !== step) return false
      at = this.arena.parent(at)
    }
    return true
  }

  /** Takes what stands up to the next element, unless it is only white space, and returns its end. */
  private addMixedText(start: number, limit: number): number {
    const { arena } = this
    let isContent = false
    let end = start
    for (; end < limit; end++) {
      const kind = arena.kind(end)
      if (kind === ELEMENT) break
      isContent ||= kind === CDATA || (kind === TEXT && !arena.isBlank(end))
    }
    if (isContent) this.addPart(this.textKey, TEXT, this.strings.textBetween(start, end))
    return end
  }

  private collide(key: Key, owner: number): never {
    throw new XmlError(
      'KEY_COLLISION',
      `Two parts of ${pathOf(this.arena, owner)} would have the key '${key.text}'; change attributePrefix, textKey or localNames`,
    )
  }
}

function assign(object: XmlObject, key: Key, value: Value | Value[]): void {
  if (key.isInherited) defineOwn(object, key.text, value)
  else object[key.text] = value
}

/** @internal */
export function toObject(arena: Arena, element: number, options: ToObjectOptions | undefined): XmlObject {
  const checked = checkOptions(options, ['arrays', 'attributePrefix', 'textKey', 'attributes', 'localNames'])
  return new Converter(arena, element, checked).convert(element)
}
