// Writes the lists of a parse with `preserveOrder`.
import { mistake } from '../../check.js'
import { checkDepth } from '../depth.js'
import { cdataOf, type Fields, isFields } from '../markup.js'
import { commentOf, isInstruction, stringOf, Writing } from './writing.js'

const ATTRIBUTES = ':@'

export class OrderedWriter extends Writing {
  /** What the result of `content` ends in, which decides the line of the end tag. */
  private endsInText = false
  private hasTag = false

  write(value: unknown): string {
    if (!Array.isArray(value)) throw mistake('With preserveOrder, the value', 'an array', value)
    return this.content(value, 0, false)
  }

  private lineAt(depth: number): string {
    return this.newline + this.indents.at(depth)
  }

  private attributesOf(node: Fields, isRaw: boolean, isInInstruction: boolean): string {
    const { ignoreAttributes, attributeNamePrefix: prefix } = this.options
    const attributes = node[ATTRIBUTES]
    let xml = ''
    if (ignoreAttributes === true || !isFields(attributes)) return xml
    for (const key of Object.keys(attributes)) {
      const name = key.startsWith(prefix) ? key.slice(prefix.length) : key
      if (attributes[key] != null) xml += this.attribute(name, attributes[key], isRaw, isInInstruction, key)
    }
    return xml
  }

  private innerText(children: unknown): string {
    const { textNodeName } = this.options
    return Array.isArray(children)
      ? children.map((child) => stringOf(child?.[textNodeName])).join('')
      : stringOf(children)
  }

  private content(nodes: readonly unknown[], depth: number, isRaw: boolean): string {
    const { textNodeName, cdataPropName, commentPropName } = this.options
    checkDepth(depth - 1, this.options.maxNestedTags - 1)
    const line = isRaw ? '' : this.lineAt(depth)
    let xml = ''
    let isAfterMarkup = false
    let hasTag = false
    for (const node of nodes) {
      if (!isFields(node)) throw mistake('With preserveOrder, a node', 'an object', node)
      for (const key of Object.keys(node)) {
        if (key === ATTRIBUTES) continue
        const value = node[key]
        if (key === textNodeName || key === cdataPropName) {
          xml += isAfterMarkup ? line : ''
          xml += key === textNodeName ? this.text(key, value, isRaw) : cdataOf(this.innerText(value))
          isAfterMarkup = false
          continue
        }
        if (key === commentPropName) xml += line + commentOf(this.innerText(value))
        else if (isInstruction(key))
          xml += (key === '?xml' ? '' : line) + this.instruction(key, this.attributesOf(node, false, true))
        else xml += line + this.element(key, node, depth)
        isAfterMarkup = true
        hasTag ||= key !== commentPropName && !isInstruction(key)
      }
    }
    this.endsInText = !isAfterMarkup
    this.hasTag = hasTag
    return xml
  }

  private element(key: string, node: Fields, depth: number): string {
    const children = node[key]
    if (isFields(children) && !Array.isArray(children))
      throw mistake(`The content of '${key}'`, 'an array', children)
    const isRaw = this.enter(key, node[ATTRIBUTES])
    const attributes = this.attributesOf(node, isRaw, false)
    let content = Array.isArray(children)
      ? this.content(children, depth + 1, isRaw)
      : this.text(key, children, isRaw)
    this.leave()
    const line = this.lineAt(depth)
    if (line !== '' && content !== '' && Array.isArray(children)) {
      if (!this.endsInText || content.endsWith('>')) content += line
      else if (this.hasTag || content.includes('</') || content.includes('/>'))
        content = line + this.options.indentBy + content + line
    }
    return this.leaf(this.tag(key), attributes, content)
  }
}
