// vs-xml/xml2js: the calls, options and results of xml2js 0.6. docs/migrating.md lists the differences.
import { Builder } from './drop-in/xml2js/builder.js'
import { defaults } from './drop-in/xml2js/options.js'
import { Parser, parseString, parseStringPromise, ValidationError } from './drop-in/xml2js/parser.js'
import { processors } from './drop-in/xml2js/processors.js'

export type { Untyped } from './drop-in/untyped.js'
export type {
  BuilderOptions,
  Options,
  OptionsV2,
  ParserOptions,
  RenderOptions,
  XMLDeclarationOptions,
} from './drop-in/xml2js/options.js'
export type { convertableToString } from './drop-in/xml2js/parser.js'
export { Builder, defaults, Parser, parseString, parseStringPromise, processors, ValidationError }
export default { Builder, defaults, Parser, parseString, parseStringPromise, processors, ValidationError }
