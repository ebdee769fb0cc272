import { vsXml } from './index.mjs'

export const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"'
export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'

export const xsd = (body, attributes = '') => `<xs:schema ${XS} ${attributes}>${body}</xs:schema>`
export const schemaOf = (body, attributes) => vsXml.compileSchema(xsd(body, attributes))
/** An element whose complex type has this content. */
export const holding = (name, content, rest = '') =>
  `<xs:element name="${name}"><xs:complexType>${content}</xs:complexType>${rest}</xs:element>`
/** Each issue as one line. */
export const linesOf = (issues) => issues.map(({ code, path, message }) => `${code} ${path}: ${message}`)
