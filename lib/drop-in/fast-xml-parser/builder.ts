import { GroupedWriter } from './grouped-writer.js'
import { fill, type XmlBuilderOptions } from './options.js'
import { OrderedWriter } from './ordered-writer.js'
import { type Pattern, patternOf } from './patterns.js'
import { BUILDER_DEFAULTS, type BuilderOptions } from './writing.js'

export class XMLBuilder {
  readonly #options: BuilderOptions
  readonly #stopNodes: readonly Pattern[]

  constructor(options?: XmlBuilderOptions) {
    this.#options = fill(options, BUILDER_DEFAULTS)
    this.#stopNodes = (this.#options.stopNodes ?? []).map(patternOf)
  }

  build(value: unknown): string {
    const Writer = this.#options.preserveOrder ? OrderedWriter : GroupedWriter
    return new Writer(this.#options, this.#stopNodes).write(value)
  }
}
