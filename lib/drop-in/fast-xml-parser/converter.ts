// The rules by which fast-xml-parser makes objects. Where the options allow, the object converter does the work and
// asks here about values and uncommon elements. A callback must see the document in order, and its answers decide the
// keys, so with one, every element is converted here.
import type { FormArguments } from '../../engine/engine.js'
import { definitions } from '../../engine/index.js'
import { XmlError } from '../../error.js'
import type { Arena } from '../../image/arena.js'
import { positionOf } from '../../image/position.js'
import { type Assistant, objectOf } from '../../object/tape.js'
import { setOwn } from '../../properties.js'
import { type Declaration, hasDeclaration } from '../../tree/prolog.js'
import { checkDepth } from '../depth.js'
import { pseudoAttributesOf } from '../instruction.js'
import { hasPlainEnds, type Source } from '../source.js'
import { type Fields, GroupedLevel, type Level, OrderedLevel } from './level.js'
import { scalarOf } from './numbers.js'
import { isIgnored, type JPath } from './options.js'
import { type ParserSettings, REFUSED_NAMES, RENAMED_NAMES } from './parser-settings.js'
import { Path } from './path.js'

const { element: ELEMENT, text: TEXT, cdata: CDATA, comment: COMMENT } = definitions.kinds

export class Converter implements Assistant {
  private readonly arena: Arena
  private readonly options: ParserSettings['options']
  private readonly path: Path | undefined
  private readonly hasSpecialName: boolean
  private readonly form: FormArguments | undefined

  constructor(
    private readonly source: Source,
    private readonly settings: ParserSettings,
  ) {
    this.arena = source.arena
    this.options = settings.options
    this.path = settings.needsPath ? new Path(this.options.jPath, settings.stopNodes) : undefined
    this.hasSpecialName = source.hasName(settings.isSpecial)
    this.form = this.hasSpecialName ? undefined : source.isShielded ? settings.shieldedForm : settings.form
  }

  convert(): unknown {
    const { options, arena } = this
    const top = options.preserveOrder
      ? new OrderedLevel(options, '', undefined)
      : new GroupedLevel(options, '', undefined, '', this.path)
    if (!options.ignoreDeclaration && !options.ignorePiTags && hasDeclaration(arena))
      this.addInstruction(top, '?xml', options.ignoreAttributes === true ? [] : this.declared(), -1)
    this.addContent(top, arena.content(0), arena.end(0), 0)
    return top.closeTop()
  }

  private declared(): [string, string][] {
    const { version, encoding, standalone } = this.source.document.declaration as Declaration
    const attributes: [string, string][] = [['version', version]]
    if (encoding !== undefined) attributes.push(['encoding', encoding])
    if (standalone !== undefined) attributes.push(['standalone', standalone ? 'yes' : 'no'])
    return attributes
  }

  text(text: string): unknown {
    return this.textValue(this.source.trim(text), this.options.parseTagValue)
  }

  attribute(value: string): unknown {
    return this.textValue(this.source.trim(value), this.options.parseAttributeValue)
  }

  element(element: number): unknown {
    const attributes = this.attributesOf(element, this.arena.content(element))
    const level = new GroupedLevel(this.options, this.arena.name(element).qualified, attributes, '', undefined)
    this.fill(level, element, this.source.depthOf(element))
    return level.close()
  }

  /** Of text that has been trimmed as the options say, and that no processor wants. */
  private textValue(text: string, parses: boolean | undefined): unknown {
    const restored = this.source.restore(text)
    return parses ? this.parsed(restored) : restored
  }

  private parsed(text: string): unknown {
    return scalarOf(text, hasPlainEnds(text) ? text : text.trim(), this.options.numberParseOptions)
  }

  private get jPath(): JPath {
    return this.path?.argument as JPath
  }

  private processText(name: string, text: string, hasAttributes: boolean, isLeaf: boolean): unknown {
    const { tagValueProcessor, parseTagValue, trimValues } = this.options
    if (tagValueProcessor && text !== '') {
      const processed = tagValueProcessor(name, text, this.jPath, hasAttributes, isLeaf)
      if (processed !== text) return processed ?? text
    }
    return parseTagValue && (trimValues || text === text.trim()) ? this.parsed(text) : text
  }

  /** Refuses or changes a key that could be taken for a member of every object. */
  private safeKey(key: string): string {
    if (REFUSED_NAMES.includes(key))
      throw new XmlError('INVALID_NAME', `The name '${key}' is refused, since such a key could reach a prototype`)
    if (!RENAMED_NAMES.includes(key)) return key
    return this.options.onDangerousProperty ? this.options.onDangerousProperty(key) : `__${key}`
  }

  private keyOfElement(written: string): string {
    const { removeNSPrefix, transformTagName, strictReservedNames } = this.options
    const local = removeNSPrefix ? written.slice(written.indexOf(':') + 1) : written
    if (!transformTagName && !this.hasSpecialName && local.length === written.length) return local
    const transformed = transformTagName ? transformTagName(local) : local
    if (!this.settings.isSpecial(transformed)) return transformed
    const key = this.safeKey(transformed)
    if (strictReservedNames && this.settings.reservedNames.includes(key))
      throw new XmlError(
        'KEY_COLLISION',
        `The element <${key}> has a name that the options reserve for another use`,
      )
    return key
  }

  /** The value is undefined for a bare word in an instruction. */
  private addAttribute(attributes: Fields, written: string, text: string | undefined): boolean {
    const { options } = this
    let name = written
    if (options.removeNSPrefix) {
      if (name === 'xmlns' || name.startsWith('xmlns:')) return false
      if (name.indexOf(':') === name.lastIndexOf(':')) name = name.slice(name.indexOf(':') + 1)
    }
    if (options.ignoreAttributes && isIgnored(options.ignoreAttributes, name, this.jPath)) return false
    let key = this.settings.keyOfAttribute(name)
    if (options.transformAttributeName) key = options.transformAttributeName(key)
    if (options.transformAttributeName || options.attributeNamePrefix !== '@_') key = this.safeKey(key)
    if (text === undefined && !options.allowBooleanAttributes) return false
    setOwn(attributes, key, text === undefined || this.processAttribute(name, text))
    return true
  }

  private processAttribute(name: string, text: string): unknown {
    const { attributeValueProcessor, parseAttributeValue, trimValues } = this.options
    const value = this.source.restore(trimValues ? this.source.trim(text) : text)
    const processed = attributeValueProcessor ? attributeValueProcessor(name, value, this.jPath) : value
    if (processed !== value) return processed ?? value
    return parseAttributeValue ? this.parsed(value) : value
  }

  private grouped(attributes: Fields): Fields {
    const { attributesGroupName, preserveOrder } = this.options
    return attributesGroupName && !preserveOrder ? { [attributesGroupName]: attributes } : attributes
  }

  private attributesOf(element: number, end: number): Fields | undefined {
    if (end === element + 1 || this.options.ignoreAttributes === true) return undefined
    const attributes: Fields = {}
    let hasAny = false
    for (let at = element + 1; at < end; at++)
      hasAny = this.addAttribute(attributes, this.arena.name(at).qualified, this.arena.value(at)) || hasAny
    return hasAny ? this.grouped(attributes) : undefined
  }

  /** Undefined if `updateTag` leaves it out. */
  private open(parent: Level, name: string, attributes: Fields | undefined): Level | undefined {
    const { updateTag } = this.options
    if (!updateTag) return parent.open(name, attributes)
    const given = attributes ?? {}
    const answer = updateTag(name, this.jPath, given as Record<string, string>)
    if (answer === false) return undefined
    return parent.open(
      typeof answer === 'string' ? answer : name,
      Object.keys(given).length > 0 ? given : undefined,
    )
  }

  /** The XML declaration is one too, with -1 for its node. */
  private addInstruction(
    parent: Level,
    name: string,
    written: [string, string | undefined][],
    node: number,
  ): void {
    const attributes: Fields = {}
    const wanted = this.options.ignoreAttributes === true ? [] : written
    const hasAny = wanted.filter(([key, value]) => this.addAttribute(attributes, key, value)).length > 0
    const level = this.open(parent, name, hasAny ? this.grouped(attributes) : undefined)
    if (level === undefined) return
    level.addText('')
    if (node >= 0) {
      this.addMetaData(level, node, () => undefined)
    } else if (this.options.captureMetaData) {
      const [startIndex, endIndex] = this.source.declarationRange
      level.metaData = { startIndex, endIndex }
    }
    parent.add(level)
  }

  private addMetaData(level: Level, node: number, readContent: () => void): void {
    const position = this.options.captureMetaData ? positionOf(this.arena, node, node) : undefined
    const startIndex = position ? this.source.indexOf(position.offset) : 0
    readContent()
    if (position) level.metaData = { startIndex, endIndex: this.source.indexOf(position.end) }
  }

  private addNamed(parent: Level, name: string, text: string): void {
    const level = parent.open(name, undefined)
    level.addText(text)
    parent.add(level)
  }

  /** The content of a stop node, as it is written. */
  private rawContent(element: number, content: number): string {
    const { arena } = this
    const position = positionOf(arena, element, element)
    if (position === undefined || !this.source.isTagAt(position.offset))
      throw new XmlError(
        'INVALID_ENTITY',
        'A stop node stands in the text of an entity, where it cannot be read raw',
      )
    // A `>` in an attribute's value does not end the tag.
    let start = position.offset
    for (let at = element + 1; at < content; at++) start = positionOf(arena, at, at)?.end ?? start
    return this.source.between(start, position.end).replaceAll('\r\n', '\n').replaceAll('\r', '\n')
  }

  private attributeFinder(element: number, end: number): (name: string) => string | undefined {
    return (name) => {
      if (this.options.ignoreAttributes === true) return undefined
      for (let at = element + 1; at < end; at++)
        if (this.arena.name(at).qualified === name) return this.source.restore(this.arena.value(at).trim())
      return undefined
    }
  }

  private read(parent: Level, element: number, depth: number): void {
    const { arena, path, options } = this
    const content = arena.content(element)
    const written = arena.name(element).qualified
    const name = this.keyOfElement(written)
    path?.push(name, written.slice(0, Math.max(written.indexOf(':'), 0)), this.attributeFinder(element, content))
    const level = this.open(parent, name, this.attributesOf(element, content))
    if (level && options.captureMetaData) this.addMetaData(level, element, () => this.fill(level, element, depth))
    else if (level) this.fill(level, element, depth)
    if (level) parent.add(level)
    path?.pop()
  }

  private fill(level: Level, element: number, depth: number): void {
    const { arena, options } = this
    const content = arena.content(element)
    const end = arena.end(element)
    if (content < end) checkDepth(depth, options.maxNestedTags)
    if (this.path?.isStopNode) level.addText(this.rawContent(element, content))
    else this.addContent(level, content, end, depth + 1)
  }

  private addText(level: Level, node: number, end: number, depth: number): void {
    const { arena } = this
    const written = arena.value(node)
    const text = this.options.trimValues ? this.source.trim(written) : written
    if (text === '') return
    const isBeforeElement = node + 1 < end && arena.kind(node + 1) === ELEMENT
    if (depth === 0 && (isBeforeElement || node + 1 === end)) return
    const isLeaf = level.size === 0 && !isBeforeElement
    const value = this.processText(level.name, this.source.restore(text), level.attributes !== undefined, isLeaf)
    if (value !== '') level.addText(value)
  }

  private addContent(level: Level, start: number, end: number, depth: number): void {
    const { arena, source, options, form } = this
    for (let at = start; at < end; at = source.next(at)) {
      const kind = arena.kind(at)
      if (kind === TEXT) {
        this.addText(level, at, end, depth)
      } else if (kind === ELEMENT) {
        if (at === source.wrapper) continue
        if (depth === 0 && form) level.addWhole(objectOf(arena, at, form, this) as Fields)
        else this.read(level, at, depth)
      } else if (kind === CDATA) {
        const text = source.restore(arena.value(at))
        const value = this.processText(level.name, text, false, true)
        if (options.cdataPropName) this.addNamed(level, options.cdataPropName, text)
        else level.addText(value)
      } else if (kind === COMMENT) {
        this.addNamed(level, options.commentPropName as string, source.restore(arena.value(at)))
      } else if (!options.ignorePiTags) {
        this.addInstruction(level, `?${arena.name(at).qualified}`, pseudoAttributesOf(arena.value(at)), at)
      }
    }
  }
}
