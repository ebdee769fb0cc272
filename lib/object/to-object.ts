import type { Arena } from '../arena/arena.js'
import { checkBoolean, checkOptions, checkString, mistake } from '../check.js'
import { XmlError } from '../error.js'
import { definitions } from '../native/index.js'
import { pathOf } from '../tree/path.js'
import { defineOwn, type KeyOptions, keysOf } from './keys.js'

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

/** A key of the result, and where it was last set: that spares looking it up in each object. */
class Key {
  readonly text: string
  /** Assigning such a key could call a setter, or fail where prototypes are frozen. */
  readonly isInherited: boolean
  /** The paths that make an element with this key an array, each as its steps from there upwards. */
  arrayPaths: string[][] | undefined = undefined
  namesElements = false
  owner = -1
  /** What made the key in `owner`: an element, an attribute or text. */
  kind = 0
  list: Value[] | undefined = undefined

  constructor(text: string) {
    this.text = text
    this.isInherited = text in Object.prototype
  }
}

class Converter {
  private readonly arena: Arena
  private readonly attributePrefix: string
  private readonly textKey: Key
  private readonly hasAttributes: boolean
  private readonly hasLocalNames: boolean
  private readonly isAllArrays: boolean
  private readonly keys = new Map<string, Key>()
  private readonly elementKeys: (Key | undefined)[] = []
  private readonly attributeKeys: (Key | undefined)[] = []

  constructor(arena: Arena, options: ToObjectOptions) {
    const { attributePrefix, textKey } = keysOf(options)
    const { arrays = false } = options
    this.arena = arena
    this.attributePrefix = attributePrefix
    this.textKey = this.key(textKey)
    this.hasAttributes = checkBoolean('attributes', options.attributes, true)
    this.hasLocalNames = checkBoolean('localNames', options.localNames, false)
    this.isAllArrays = arrays === 'all' || arrays === true
    if (typeof arrays === 'boolean' || arrays === 'all') return
    if (!Array.isArray(arrays)) throw mistake('arrays', "'all', or an array of names and paths", arrays)
    for (const path of arrays) {
      if (/[{*@[]/.test(path)) throw mistake('An entry of arrays', 'a key of the result, or a path of keys', path)
      const [name = '', ...above] = checkString('An entry of arrays', path)
        .replace(/^\/\//, '')
        .split('/')
        .reverse()
      const key = this.key(name)
      key.arrayPaths = [...(key.arrayPaths ?? []), above]
    }
  }

  convert(top: number): XmlObject {
    const { arena } = this
    const result: XmlObject = {}
    const objects: XmlObject[] = []
    let object = result
    let owner = arena.parent(top)
    let ownerEnd = arena.end(top)
    for (let at = top, last = ownerEnd; at < last; ) {
      while (at === ownerEnd) {
        object = objects.pop() as XmlObject
        owner = arena.parent(owner)
        ownerEnd = arena.end(owner)
      }
      if (arena.kind(at) !== ELEMENT) {
        at = this.addMixedText(object, owner, at, ownerEnd)
        continue
      }
      const content = arena.content(at)
      const end = arena.end(at)
      let value: Value | undefined =
        content > at + 1 && this.hasAttributes ? this.attributesOf(at, content) : undefined
      let child = content
      while (child < end && arena.kind(child) !== ELEMENT) child++
      if (child < end) {
        value ??= {}
      } else {
        const text = arena.textBetween(content, end)
        if (value === undefined) value = text
        else if (text !== '') this.addText(value, at, text)
      }
      if (at === top) assign(result, this.elementKey(at), value)
      else this.addElement(object, owner, at, value)
      if (child < end) {
        objects.push(object)
        object = value as XmlObject
        owner = at
        ownerEnd = end
      }
      at = child < end ? content : end
    }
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

  private elementKey(node: number): Key {
    const index = this.arena.nameIndex(node)
    let key = this.elementKeys[index]
    if (key === undefined) {
      key = this.elementKeys[index] = this.key(this.nameOf(node))
      key.namesElements = true
    }
    return key
  }

  private attributesOf(element: number, content: number): XmlObject | undefined {
    const { arena } = this
    let object: XmlObject | undefined
    for (let at = element + 1; at < content; at++) {
      if (this.hasLocalNames && arena.kind(at) !== ATTRIBUTE) continue
      const index = arena.nameIndex(at)
      this.attributeKeys[index] ??= this.key(this.attributePrefix + this.nameOf(at))
      const key = this.attributeKeys[index]
      if (key.owner === element) this.collide(key, element)
      key.owner = element
      key.kind = ATTRIBUTE
      object ??= {}
      assign(object, key, arena.value(at))
    }
    return object
  }

  /** Whether `object` has the key already, from a node of this kind. From one of another kind, that is an error. */
  private claim(object: XmlObject, owner: number, key: Key, kind: number): boolean {
    // A later owner is a descendant, which has taken the key's notes for itself.
    const isTaken = key.owner === owner || (key.owner > owner && Object.hasOwn(object, key.text))
    if (key.owner !== owner) key.list = undefined
    if (isTaken && (key.owner === owner ? key.kind !== kind : this.isAmbiguous(key, owner, kind)))
      this.collide(key, owner)
    key.owner = owner
    key.kind = kind
    return isTaken
  }

  /** Whether something other than nodes of this kind gave the key to `owner`. */
  private isAmbiguous(key: Key, owner: number, kind: number): boolean {
    const { arena } = this
    const content = arena.content(owner)
    for (
      let at = owner + 1;
      at < content && this.hasAttributes && key.text.startsWith(this.attributePrefix);
      at++
    ) {
      if (this.attributeKeys[arena.nameIndex(at)] === key) return true
    }
    if (key !== this.textKey || !key.namesElements) return false
    for (let at = content, end = arena.end(owner); at < end; at = arena.end(at)) {
      if (
        kind === TEXT
          ? arena.kind(at) === ELEMENT && this.elementKey(at) === key
          : arena.isText(at) && !arena.isBlank(at)
      )
        return true
    }
    return false
  }

  private addElement(object: XmlObject, owner: number, element: number, value: Value): void {
    const key = this.elementKey(element)
    if (!this.claim(object, owner, key, ELEMENT)) {
      const isArray = this.isAllArrays || (key.arrayPaths?.some((above) => this.isBelow(owner, above)) ?? false)
      key.list = isArray ? [value] : undefined
      assign(object, key, key.list ?? value)
    } else if (key.list !== undefined) {
      key.list.push(value)
    } else {
      const earlier = object[key.text] as Value | Value[]
      key.list = Array.isArray(earlier) ? earlier : [earlier]
      key.list.push(value)
      if (key.list !== earlier) assign(object, key, key.list)
    }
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
  private addMixedText(object: XmlObject, owner: number, start: number, limit: number): number {
    const { arena } = this
    let isContent = false
    let end = start
    for (; end < limit; end++) {
      const kind = arena.kind(end)
      if (kind === ELEMENT) break
      isContent ||= kind === CDATA || (kind === TEXT && !arena.isBlank(end))
    }
    if (isContent) this.addText(object, owner, arena.textBetween(start, end))
    return end
  }

  private addText(object: XmlObject, owner: number, text: string): void {
    const key = this.textKey
    assign(object, key, this.claim(object, owner, key, TEXT) ? object[key.text] + text : text)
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
  return new Converter(arena, checked).convert(element)
}
