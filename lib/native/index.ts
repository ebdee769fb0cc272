import { type Place, XmlError, type XmlErrorCode } from '../error.js'
import type { Definitions, Functions } from './addon.js'
import { loadAddon } from './load.js'

interface NativeError extends Place {
  readonly xmlCode: XmlErrorCode
  readonly message: string
}

/** What the addon threw or rejected with, as the error that users see. */
export function translate(thrown: unknown): unknown {
  if (typeof thrown !== 'object' || thrown === null || !Object.hasOwn(thrown, 'xmlCode')) return thrown
  const error = thrown as NativeError
  return new XmlError(error.xmlCode, error.message, error.line === 0 ? undefined : error)
}

export function rethrow(thrown: unknown): never {
  throw translate(thrown)
}

function guard(call: (...values: unknown[]) => unknown): unknown {
  return (...values: unknown[]) => {
    try {
      return call(...values)
    } catch (thrown) {
      throw translate(thrown)
    }
  }
}

const addon = loadAddon()
const guarded = Object.entries(addon).flatMap(([name, value]) =>
  typeof value === 'function' ? [[name, guard(value)]] : [],
)

export const definitions: Definitions = addon
export const native: Functions = Object.fromEntries(guarded)
