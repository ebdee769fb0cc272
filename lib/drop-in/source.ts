// Parses the input of a drop-in: leniently, but with no repair that would lose what the original library returns.

import { checkOptions } from '../check.js'
import { definitions } from '../engine/index.js'
import { XmlError } from '../error.js'
import type { Arena } from '../image/arena.js'
import { PARSE_OPTIONS, type ParseOptions, type Settings, settingsOf } from '../parse/options.js'
import { parseWith } from '../parse/parse.js'
import { arenaOf } from '../tree/handle.js'
import type { Document } from '../tree/nodes.js'
import type { Warning } from '../tree/prolog.js'
import { Offsets } from './offsets.js'
import { needsShield, type Shielding, shield, trimShielded, unshield } from './shield.js'

const { element: ELEMENT } = definitions.kinds
/** Goes round input that has no root, or several. */
const [OPEN, CLOSE] = ['<_>', '</_>']

export interface Reading extends Shielding {
  readonly settings: Settings
}

export const lenientSettingsOf = (options: ParseOptions): Settings =>
  settingsOf(checkOptions({ ...options, lenient: true }, PARSE_OPTIONS))

const hasCode = (error: unknown, ...codes: string[]) => error instanceof XmlError && codes.includes(error.code)
const mayHaveDropped = ({ code }: Warning) => code === 'INVALID_CHARACTER' || code === 'TOO_MANY_WARNINGS'

const isPlainEnd = (unit: number) => unit > 0x20 && unit < 0xa0
/** Quicker than to ask `trim`. */
export const hasPlainEnds = (text: string): boolean =>
  text !== '' && isPlainEnd(text.charCodeAt(0)) && isPlainEnd(text.charCodeAt(text.length - 1))

/** Marks shift the columns and show in the excerpt, so the same fault is looked for in the text without them. */
function truerError(text: string, settings: Settings, error: unknown): unknown {
  try {
    parseWith(text, settings)
  } catch (truer) {
    if (error instanceof XmlError && hasCode(truer, error.code)) return truer
  }
  return error
}

export class Source {
  readonly arena: Arena
  readonly warnings: Warning[]
  /** The address of the element that was put round the roots, or -1. */
  readonly wrapper: number
  /** The warning at what followed the first root, if that was not a comment or an instruction. */
  afterRoot: Warning | undefined = undefined
  private knownOffsets: Offsets | undefined = undefined

  private constructor(
    readonly document: Document,
    /** What was parsed. */
    private readonly text: string,
    readonly isShielded: boolean,
    /** Where the start tag of the wrapper stands in the text, or -1. */
    private readonly wrapperIndex: number,
  ) {
    this.arena = arenaOf(document)
    this.warnings = document.warnings as Warning[]
    this.wrapper = wrapperIndex < 0 ? -1 : document.root.cell
  }

  static of(text: string, reading: Reading): Source {
    const { settings } = reading
    const isShielded = needsShield(text, reading)
    try {
      const source = Source.parse(isShielded ? shield(text, reading, false) : text, settings, isShielded)
      if (!source.warnings.some(mayHaveDropped)) return source
    } catch (error) {
      if (!hasCode(error, 'INVALID_CHARACTER')) throw isShielded ? truerError(text, settings, error) : error
    }
    try {
      return Source.parse(shield(text, reading, true), settings, true)
    } catch (error) {
      throw truerError(text, settings, error)
    }
  }

  private static parse(text: string, settings: Settings, isShielded: boolean): Source {
    const wrap = (at: number) => {
      const wrapped = text.slice(0, at) + OPEN + text.slice(at) + CLOSE
      return new Source(parseWith(wrapped, settings), wrapped, isShielded, at)
    }
    let first: Source
    try {
      first = new Source(parseWith(text, settings), text, isShielded, -1)
    } catch (error) {
      if (hasCode(error, 'EMPTY_INPUT', 'NO_ROOT')) return wrap(text.length)
      throw error
    }
    const afterRoot = first.warnings.find(({ code }) => code === 'OUTSIDE_ROOT')
    if (afterRoot === undefined) return first
    const placed = parseWith(text, { ...settings, switches: settings.switches | definitions.switches.positions })
    try {
      const whole = wrap(new Offsets(text).indexOf(placed.root.position?.offset ?? 0))
      whole.afterRoot = afterRoot
      return whole
    } catch (error) {
      if (!(error instanceof XmlError)) throw error
      throw errorAt(afterRoot, 'What follows the root element is not well-formed')
    }
  }

  /** The node after this one and all below it. The wrapper is entered, as if it were not there. */
  next(node: number): number {
    return node === this.wrapper ? node + 1 : this.arena.end(node)
  }

  get roots(): number[] {
    const { arena } = this
    const roots: number[] = []
    for (let at = arena.content(0), end = arena.end(0); at < end; at = this.next(at))
      if (at !== this.wrapper && arena.kind(at) === ELEMENT) roots.push(at)
    return roots
  }

  /** How many elements stand above this one. */
  depthOf(element: number): number {
    let depth = 0
    for (let above = this.arena.parent(element); above > 0; above = this.arena.parent(above))
      if (above !== this.wrapper) depth++
    return depth
  }

  hasName(test: (name: string) => boolean): boolean {
    const { image } = this.arena
    for (let index = 1, count = image.nameCount; index < count; index++)
      if (test(image.name(index).qualified)) return true
    return false
  }

  trim(value: string): string {
    if (this.isShielded) return trimShielded(value)
    return hasPlainEnds(value) ? value : value.trim()
  }

  /** Every value must pass through this, after any trimming. */
  restore(value: string): string {
    return this.isShielded ? unshield(value) : value
  }

  private get offsets(): Offsets {
    this.knownOffsets ??= new Offsets(this.text, this.isShielded)
    return this.knownOffsets
  }

  /** The index in the user's string of a position's offset. Ask in document order. */
  indexOf(offset: number): number {
    const isShifted = this.wrapperIndex >= 0 && this.offsets.indexOf(offset) > this.wrapperIndex
    return this.offsets.unshieldedIndexOf(offset) - (isShifted ? OPEN.length : 0)
  }

  /** Of the XML declaration, if there is one. */
  get declarationRange(): [start: number, end: number] {
    const head = this.restore(this.text.slice(0, this.text.indexOf('?>') + 2))
    return [head.indexOf('<'), head.length]
  }

  /** False for an element that an entity has added, since that stands at the reference. */
  isTagAt(offset: number): boolean {
    return this.text[this.offsets.indexOf(offset)] === '<'
  }

  /** The user's text from the first `>` at or after one offset, to the last `<` before another. */
  between(start: number, end: number): string {
    const from = this.text.indexOf('>', this.offsets.indexOf(start)) + 1
    return this.restore(this.text.slice(from, this.text.lastIndexOf('<', this.offsets.indexOf(end) - 1)))
  }
}

export function errorAt({ code, line, column, offset }: Warning, reason: string): XmlError {
  return new XmlError(code, reason, { line, column, offset, excerpt: undefined })
}
