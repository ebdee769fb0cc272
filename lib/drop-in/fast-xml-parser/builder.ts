import { GroupedWriter } from './grouped-writer.js'
import { fill, type XmlBuilderOptions } from './options.js'
import { OrderedWriter } from './ordered-writer.js'
import { BUILDER_DEFAULTS, type BuilderOptions } from './writing.js'

export class XMLBuilder {
  /** A change to these applies to the next build. */
  readonly options: XmlBuilderOptions

  constructor(options?: XmlBuilderOptions) {
    this.options = fill(options, BUILDER_DEFAULTS) as XmlBuilderOptions
  }

  build(value: unknown): string {
    const Writer = this.options.preserveOrder ? OrderedWriter : GroupedWriter
    return new Writer(this.options as BuilderOptions).write(value)
  }
}
