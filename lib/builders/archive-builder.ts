import { checkOptions, checkString } from '../check.js'
import type { Input } from '../parse/input.js'
import {
  type BuildOptions,
  PARSE_OPTIONS,
  type ParseOptions,
  type Settings,
  settingsOf,
  switchesOf,
} from '../parse/options.js'
import { parseWith } from '../parse/parse.js'
import { Archive } from '../storage/archive.js'
import { arenaOf } from '../tree/handle.js'
import { Document } from '../tree/nodes.js'
import { NativeBuilder } from './native-builder.js'

/** The options of `parse`, for the XML that is added; `symbols` says which strings the documents share. */
export interface ArchiveOptions
  extends Omit<ParseOptions, 'symbols' | 'positions'>,
    Pick<BuildOptions, 'symbols'> {}

const OPTIONS = PARSE_OPTIONS.filter((name) => name !== 'positions')

/** Collects named documents over one symbol table. */
export class ArchiveBuilder {
  readonly #builder: NativeBuilder
  readonly #settings: Settings

  constructor(options?: ArchiveOptions) {
    const checked = checkOptions(options, OPTIONS)
    this.#settings = settingsOf(checkOptions({ ...checked, symbols: 'owned' }, OPTIONS))
    this.#builder = new NativeBuilder(switchesOf(checked, false), true)
  }

  /** A name that is taken, or XML with an error, throws and leaves the builder as it was. */
  add(name: string, document: Input | Document): this {
    checkString('name', name)
    this.#builder.add(name, arenaOf(document instanceof Document ? document : parseWith(document, this.#settings)))
    return this
  }

  close(): Archive {
    return new Archive(this.#builder.close())
  }
}
