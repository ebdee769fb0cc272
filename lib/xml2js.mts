import xml2js from './xml2js.js'

export type * from './xml2js.js'
export {
  Builder,
  defaults,
  Parser,
  parseString,
  parseStringPromise,
  processors,
  ValidationError,
} from './xml2js.js'
export default xml2js
