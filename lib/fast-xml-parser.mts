export type * from './fast-xml-parser.js'
export { XMLBuilder, XMLParser, XMLValidator } from './fast-xml-parser.js'
