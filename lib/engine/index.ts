import { allocate } from '../bytes.js'
import { XmlError } from '../error.js'
import { loadAddon } from './addon.js'
import type { Definitions } from './definitions.js'
import type { Engine, MakeError } from './engine.js'

const makeError: MakeError = (code, reason, line, column, offset, excerpt) =>
  new XmlError(code, reason, line === 0 ? undefined : { line, column, offset, excerpt })

export const engine: Engine = loadAddon().open(allocate, makeError)
export const definitions: Definitions = JSON.parse(engine.describe())
/** What the last operation has left in the exchange. */
export const result = new Int32Array(
  engine.exchange.buffer,
  engine.exchange.byteOffset,
  definitions.sizes.resultWords,
)
