// Collects the children of one element into fast-xml-parser's two forms of result.
import { XmlError } from '../../error.js'
import { setOwn } from '../../properties.js'
import type { JPath } from './options.js'
import type { ParserSettings } from './parser-settings.js'
import type { Path } from './path.js'

export type Fields = Record<string, unknown>

export interface XMLMetaData {
  /** Indices in the string that was parsed. */
  startIndex?: number
  endIndex?: number
}

export const META_DATA = Symbol('XML Node Metadata')

/** What is known of an element, a comment, a CDATA section or an instruction, while its children are read. */
export abstract class Level {
  /** How many children and texts it has so far. */
  size = 0
  metaData: XMLMetaData | undefined = undefined

  constructor(
    protected readonly options: ParserSettings['options'],
    readonly name: string,
    readonly attributes: Fields | undefined,
  ) {}

  abstract open(name: string, attributes: Fields | undefined): Level
  abstract addText(value: unknown): void
  abstract add(child: this): void
  /** Takes a child as the object converter gives it: an object with one key. */
  abstract addWhole(child: Fields): void
  abstract close(): unknown
  /** For the level above the root. */
  abstract closeTop(): unknown

  protected mark(value: unknown): void {
    if (this.metaData && typeof value === 'object' && value !== null)
      Object.assign(value, { [META_DATA]: this.metaData })
  }
}

/** With `preserveOrder`: a list with one object for each child. */
export class OrderedLevel extends Level {
  private readonly children: object[] = []

  open(name: string, attributes: Fields | undefined): Level {
    return new OrderedLevel(this.options, name, attributes)
  }

  addText(value: unknown): void {
    const text = {}
    setOwn(text, this.options.textNodeName, value)
    this.size = this.children.push(text)
  }

  add(child: this): void {
    const node: Fields = {}
    setOwn(node, child.name, child.children)
    if (child.attributes) node[':@'] = child.attributes
    child.mark(node)
    this.size = this.children.push(node)
  }

  addWhole(child: Fields): void {
    this.size = this.children.push(child)
  }

  close(): unknown {
    return this.children
  }

  closeTop(): unknown {
    return this.children
  }
}

/** One object, with the children of each name under one key. */
export class GroupedLevel extends Level {
  private fields: Fields | undefined = undefined
  private text: unknown = undefined

  constructor(
    options: ParserSettings['options'],
    name: string,
    attributes: Fields | undefined,
    /** The keys down to this one, which only `isArray` needs. */
    private readonly keys: string,
    private readonly path: Path | undefined,
  ) {
    super(options, name, attributes)
  }

  open(name: string, attributes: Fields | undefined): Level {
    const keys = !this.options.isArray || this.keys === '' ? name : `${this.keys}.${name}`
    return new GroupedLevel(this.options, name, attributes, keys, this.path)
  }

  addText(value: unknown): void {
    this.size++
    this.text = this.text === undefined ? value : `${this.text}${value}`
  }

  add(child: this): void {
    const isLeaf = child.fields === undefined
    this.addValue(child.name, child.close(), child.keys, isLeaf)
  }

  addWhole(child: Fields): void {
    for (const name of Object.keys(child)) this.addValue(name, child[name], name, false)
  }

  closeTop(): unknown {
    this.fields ??= {}
    return this.close()
  }

  private addValue(name: string, value: unknown, keys: string, isLeaf: boolean): void {
    this.size++
    this.fields ??= {}
    const { fields } = this
    if (!Object.hasOwn(fields, name)) setOwn(fields, name, this.isArray(name, keys, isLeaf) ? [value] : value)
    else if (Array.isArray(fields[name])) fields[name].push(value)
    else fields[name] = [fields[name], value]
  }

  private isArray(name: string, keys: string, isLeaf: boolean, isAttribute = false): boolean {
    const { isArray, jPath } = this.options
    return Boolean(isArray?.(name, (jPath ? keys : this.path) as JPath, isLeaf, isAttribute))
  }

  close(): unknown {
    const { text, attributes, options } = this
    const hasText = text !== undefined && text !== ''
    if (this.fields === undefined && attributes === undefined && !options.alwaysCreateTextNode)
      return hasText ? text : ''
    const fields = this.fields ?? {}
    if (hasText || (options.alwaysCreateTextNode && this.fields === undefined)) {
      if (Object.hasOwn(fields, options.textNodeName))
        throw new XmlError(
          'KEY_COLLISION',
          `<${this.name}> has text, and a child with its key; change textNodeName`,
        )
      setOwn(fields, options.textNodeName, hasText ? text : '')
    }
    if (attributes) for (const key of Object.keys(attributes)) this.addAttribute(fields, key, attributes[key])
    this.mark(fields)
    return fields
  }

  private addAttribute(fields: Fields, key: string, value: unknown): void {
    const { isArray, attributeNamePrefix: prefix } = this.options
    const keys = isArray ? `${this.keys}.${key.startsWith(prefix) ? key.slice(prefix.length) : key}` : ''
    setOwn(fields, key, isArray && this.isArray(key, keys, true, true) ? [value] : value)
  }
}
