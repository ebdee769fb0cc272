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

/** @internal Assignment would change the prototype for `__proto__`. */
export function setOwn(object: Record<string, unknown>, key: string, value: unknown): void {
  if (key === '__proto__') defineOwn(object, key, value)
  else object[key] = value
}

/** @internal */
export function defineOwn(object: object, key: string, value: unknown): void {
  Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true })
}
