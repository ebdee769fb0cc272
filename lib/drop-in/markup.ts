// Pieces of XML for the drop-in builders. These write strings themselves, since their callers rely on the exact
// layout and escapes of the originals, which are not those of the core's writer.
import { DocumentBuilder } from '../builders/document-builder.js'
import { describe } from '../check.js'
import { XmlError } from '../error.js'
import { isXmlCharacter } from './shield.js'

/** The strings that a name is written with. */
export class Tag {
  readonly open: string
  readonly start: string
  readonly end: string
  readonly attribute: string

  constructor(name: string) {
    // A join makes a flat string, which is quicker to copy into the output than one of several pieces.
    this.open = ['<', name].join('')
    this.start = ['<', name, '>'].join('')
    this.end = ['</', name, '>'].join('')
    this.attribute = [' ', name, '="'].join('')
  }
}

const MOST_TAGS = 4096
const LONGEST_KEPT_NAME = 128
const tags = new Map<string, Tag>()

export function isName(name: string): boolean {
  if (tags.has(name)) return true
  try {
    new DocumentBuilder({ namespaces: false }).begin(name).end().close()
  } catch (error) {
    if (error instanceof XmlError && error.code.startsWith('INVALID_')) return false
    throw error
  }
  if (tags.size >= MOST_TAGS) tags.clear()
  if (name.length <= LONGEST_KEPT_NAME) tags.set(name, new Tag(name))
  return true
}

export function tagOf(name: string): Tag {
  const tag = tags.get(name)
  if (tag !== undefined) return tag
  if (!isName(name)) throw new XmlError('INVALID_NAME', `The key ${describe(name)} is not a name in XML`)
  return new Tag(name)
}

/** Makes a function that replaces these ASCII characters, and refuses those that XML does not allow. */
export function escaperOf(replacements: Readonly<Record<string, string>>): (text: string) => string {
  const written = Array.from({ length: 0x40 }, (_, unit) => {
    const character = String.fromCharCode(unit)
    return Object.hasOwn(replacements, character) ? replacements[character] : undefined
  })
  const isPlain = Uint8Array.from(written, (one, unit) => Number(one === undefined && isXmlCharacter(unit)))
  return (text) => {
    let escaped = ''
    let start = 0
    for (let at = 0; at < text.length; at++) {
      const unit = text.charCodeAt(at)
      if (unit < 0x40 ? isPlain[unit] === 1 : unit < 0xd800) continue
      const replacement = unit < 0x40 ? written[unit] : undefined
      if (replacement === undefined) {
        if (checkCharacter(text, at) > 0xffff) at++
      } else {
        escaped += text.slice(start, at) + replacement
        start = at + 1
      }
    }
    return start === 0 ? text : escaped + text.slice(start)
  }
}

function checkCharacter(text: string, at: number): number {
  const point = text.codePointAt(at) as number
  if (isXmlCharacter(point)) return point
  const name = `U+${point.toString(16).toUpperCase().padStart(4, '0')}`
  throw new XmlError(
    'INVALID_CHARACTER',
    `XML does not allow ${name}, which is at index ${at} of ${describe(text)}`,
  )
}

export const checkCharacters = escaperOf({})

export function cdataOf(text: string): string {
  return `<![CDATA[${checkCharacters(text).replaceAll(']]>', ']]]]><![CDATA[>')}]]>`
}

/** The indentation of each depth, made once. */
export class Indents {
  private readonly known: string[]

  constructor(
    private readonly step: string,
    first = '',
  ) {
    this.known = [first]
  }

  at(depth: number): string {
    while (depth >= this.known.length) this.known.push([this.known.at(-1), this.step].join(''))
    return this.known[depth] as string
  }
}
