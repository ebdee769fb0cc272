import { type Place, XmlError, type XmlErrorCode } from '../../error.js'
import { BeforeHtml } from '../../parse/entities.js'
import { parse } from '../../parse/parse.js'
import { textOf } from '../input.js'
import { refuseUnpairedTags, type validationOptions } from './options.js'

export interface ValidationError {
  err: { code: string; msg: string; line: number; col: number }
}

const CODES: Partial<Record<XmlErrorCode, string>> = {
  TAG_MISMATCH: 'InvalidTag',
  UNEXPECTED_END: 'InvalidTag',
  INVALID_NAME: 'InvalidTag',
  DUPLICATE_ATTRIBUTE: 'InvalidAttr',
  INVALID_CHARACTER: 'InvalidChar',
  INVALID_REFERENCE: 'InvalidChar',
  UNDEFINED_ENTITY: 'InvalidChar',
  NOT_XML: 'InvalidChar',
}

/** @internal Throws unless the text is well-formed. Prefixes need no declaration, and HTML's entities count as defined. */
export function checkWellFormed(text: string, entities?: ReadonlyMap<string, string>): void {
  try {
    parse(text, { namespaces: false, entities: entities?.size ? new BeforeHtml(entities) : 'html' })
  } catch (error) {
    if (!(error instanceof XmlError) || error.line === undefined) throw error
    // The advice at the end of these reasons names options that the caller does not have.
    const [reason] = error.reason.split(
      error.code === 'UNDEFINED_ENTITY' ? ' is not defined' : '. The lenient option',
    )
    throw new XmlError(
      error.code,
      error.code === 'UNDEFINED_ENTITY' ? `${reason} is not defined` : `${reason}`,
      error as Place,
    )
  }
}

function codeOf({ code, reason }: XmlError): string {
  if (code !== 'SYNTAX') return CODES[code] ?? 'InvalidXml'
  return reason.includes('attribute') ? 'InvalidAttr' : 'InvalidTag'
}

// biome-ignore lint/complexity/noStaticOnlyClass: the original's types declare a class
export class XMLValidator {
  static validate(xml: string | Uint8Array, options?: validationOptions): true | ValidationError {
    refuseUnpairedTags(options)
    try {
      checkWellFormed(textOf(xml))
      return true
    } catch (error) {
      if (!(error instanceof XmlError)) throw error
      return { err: { code: codeOf(error), msg: error.reason, line: error.line ?? 1, col: error.column ?? 1 } }
    }
  }
}
