import { NO_HTML, unsupported } from '../options.js'
import type { strnumOptions } from './numbers.js'
import type { Matcher } from './path.js'
import type { Expression } from './patterns.js'

/** The names of the open elements, joined by dots; with `jPath: false`, a matcher. */
export type JPath = string & Matcher

export interface ProcessEntitiesOptions {
  enabled?: boolean | undefined
  /** The bytes that the DTD's entities may add. */
  maxExpandedLength?: number | undefined
  /** These four cannot be counted, so with a finite one, a document that declares entities is refused. */
  maxEntitySize?: number | undefined
  maxEntityCount?: number | undefined
  maxExpansionDepth?: number | undefined
  maxTotalExpansions?: number | undefined
}

/** The options that the parser and the builder share. */
interface CommonOptions {
  preserveOrder?: boolean | undefined
  attributeNamePrefix?: string | undefined
  attributesGroupName?: false | string | undefined
  textNodeName?: string | undefined
  ignoreAttributes?: boolean | readonly (string | RegExp)[] | ((name: string, jPath: JPath) => boolean) | undefined
  cdataPropName?: false | string | undefined
  commentPropName?: false | string | undefined
  stopNodes?: readonly (string | Expression)[] | undefined
  /** Must be empty. */
  unpairedTags?: readonly string[] | undefined
  maxNestedTags?: number | undefined
  jPath?: boolean | undefined
}

export interface X2jOptions extends CommonOptions {
  removeNSPrefix?: boolean | undefined
  /** Applies to processing instructions. On an element, an attribute without a value is not XML. */
  allowBooleanAttributes?: boolean | undefined
  parseTagValue?: boolean | undefined
  parseAttributeValue?: boolean | undefined
  trimValues?: boolean | undefined
  numberParseOptions?: strnumOptions | undefined
  tagValueProcessor?:
    | ((name: string, value: string, jPath: JPath, hasAttributes: boolean, isLeafNode: boolean) => unknown)
    | undefined
  attributeValueProcessor?: ((name: string, value: string, jPath: JPath) => unknown) | undefined
  alwaysCreateTextNode?: boolean | undefined
  isArray?: ((name: string, jPath: JPath, isLeafNode: boolean, isAttribute: boolean) => unknown) | undefined
  processEntities?: boolean | ProcessEntitiesOptions | undefined
  htmlEntities?: boolean | undefined
  ignoreDeclaration?: boolean | undefined
  ignorePiTags?: boolean | undefined
  transformTagName?: ((name: string) => string) | false | undefined
  transformAttributeName?: ((name: string) => string) | false | undefined
  updateTag?: ((name: string, jPath: JPath, attributes: Record<string, string>) => unknown) | undefined
  captureMetaData?: boolean | undefined
  strictReservedNames?: boolean | undefined
  onDangerousProperty?: ((name: string) => string) | null | undefined
}

export interface XmlBuilderOptions extends CommonOptions {
  format?: boolean | undefined
  indentBy?: string | undefined
  arrayNodeName?: string | undefined
  suppressEmptyNode?: boolean | undefined
  /** Has no effect, since there are no unpaired tags. */
  suppressUnpairedNode?: boolean | undefined
  /** Applies to processing instructions. On an element, an attribute without a value is not XML. */
  suppressBooleanAttributes?: boolean | undefined
  tagValueProcessor?(name: string, value: unknown): unknown
  attributeValueProcessor?(name: string, value: unknown): unknown
  processEntities?: boolean | ProcessEntitiesOptions | undefined
  oneListGroup?: boolean | undefined
  sanitizeName?:
    | ((name: string, context: { isAttribute: boolean; matcher: Matcher }) => string)
    | false
    | undefined
}

export interface validationOptions {
  allowBooleanAttributes?: boolean | undefined
  /** Must be empty. */
  unpairedTags?: readonly string[] | undefined
}

/** @internal */
export const COMMON_DEFAULTS = {
  attributeNamePrefix: '@_',
  textNodeName: '#text',
  ignoreAttributes: true as NonNullable<CommonOptions['ignoreAttributes']>,
  maxNestedTags: 100,
  jPath: true,
}

/** @internal Options in which each of `Defaults` has a value. */
export type Filled<Options, Defaults> = Omit<Options, keyof Defaults> & Defaults

/** @internal The result has no prototype, so it takes no option from `Object.prototype`. */
export function fill<Options extends validationOptions, Defaults extends object>(
  options: Options | null | undefined,
  defaults: Defaults,
): Filled<Options, Defaults> {
  const filled = Object.setPrototypeOf({ ...defaults, ...options }, null)
  for (const [key, value] of Object.entries(defaults))
    if (filled[key] == null && typeof value !== 'boolean') filled[key] = value
  refuseUnpairedTags(filled)
  return filled
}

/** @internal */
export function refuseUnpairedTags(options: validationOptions | null | undefined): void {
  if (options?.unpairedTags?.length) throw unsupported('unpairedTags', NO_HTML)
}

/** @internal Whether `ignoreAttributes` leaves this one out. */
export function isIgnored(option: CommonOptions['ignoreAttributes'], name: string, path: JPath): boolean {
  if (typeof option === 'function') return option(name, path)
  if (typeof option !== 'object' || option === null) return option === true
  return option.some((rule) => (typeof rule === 'string' ? rule === name : rule.test(name)))
}
