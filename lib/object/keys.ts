import { checkString } from '../check.js'

export interface KeyOptions {
  /** Stands before the name of an attribute: `@` by default. */
  readonly attributePrefix?: string | undefined
  /** The key of the text of an element that also has attributes or children: `#text` by default. */
  readonly textKey?: string | undefined
}

/** @internal */
export function keysOf({ attributePrefix = '@', textKey = '#text' }: KeyOptions): {
  attributePrefix: string
  textKey: string
} {
  return {
    attributePrefix: checkString('attributePrefix', attributePrefix),
    textKey: checkString('textKey', textKey),
  }
}
