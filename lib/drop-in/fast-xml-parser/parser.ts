import { checkString } from '../../check.js'
import { textOf } from '../input.js'
import { unsupported } from '../options.js'
import { pointOf } from '../shield.js'
import { Source } from '../source.js'
import type { Untyped } from '../untyped.js'
import { Converter } from './converter.js'
import { META_DATA } from './level.js'
import { refuseUnpairedTags, type validationOptions, type X2jOptions, type XmlBuilderOptions } from './options.js'
import { ParserSettings } from './parser-settings.js'
import { checkWellFormed } from './validator.js'

const PREDEFINED = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', apos: "'", quot: '"' }))

export class XMLParser {
  readonly #entities = new Map<string, string>()
  #settings: ParserSettings
  /** The options, once the caller can have changed them. */
  #exposed: X2jOptions | undefined

  constructor(options?: X2jOptions) {
    this.#settings = new ParserSettings(options, this.#entities)
  }

  /** A change to these applies to the next parse. */
  get options(): X2jOptions & XmlBuilderOptions {
    this.#exposed ??= { ...this.#settings.options }
    return this.#exposed as X2jOptions & XmlBuilderOptions
  }

  set options(options: X2jOptions) {
    this.#exposed = options
  }

  /** The key under which `captureMetaData` puts an `XMLMetaData`. */
  static getMetaDataSymbol(): symbol {
    return META_DATA
  }

  /** With `validation`, what `XMLValidator` refuses is an error, and is not repaired. */
  parse<Result = Untyped>(xml: string | Uint8Array, validation?: validationOptions | boolean): Result {
    const text = textOf(xml)
    if (typeof validation === 'object') refuseUnpairedTags(validation)
    if (validation) checkWellFormed(text, this.#entities)
    const settings = this.#exposed ? new ParserSettings(this.#exposed, this.#entities) : this.#settings
    const source = Source.of(text, settings.reading)
    if (settings.uncountedLimit && source.document.doctype?.internalSubset?.includes('<!ENTITY'))
      throw unsupported(
        `processEntities.${settings.uncountedLimit}`,
        'this document declares entities; use maxExpandedLength',
      )
    return new Converter(source, settings).convert() as Result
  }

  /** Gives the text of an entity that documents use and do not declare. The name has no `&` and no `;`. */
  addEntity(name: string, text: string): void {
    if (checkString('The name', name).includes('&') || name.includes(';'))
      throw new TypeError(`The name of an entity has no '&' and no ';', but '${name}' has`)
    const point = pointOf(name)
    const fixed = point <= 0x10ffff ? String.fromCodePoint(point) : PREDEFINED.get(name)
    if (fixed === checkString('The text', text)) return
    if (fixed !== undefined) throw new TypeError(`addEntity cannot change '${name}', whose meaning XML fixes`)
    this.#entities.set(name, text)
    this.#settings = new ParserSettings(this.#settings.options, this.#entities)
  }
}
