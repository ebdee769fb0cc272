import { asBytes, mistake } from '../check.js'

export type Input = string | Uint8Array | ArrayBufferLike

/** @internal */
export function inputBytes(input: unknown): Uint8Array {
  const bytes = asBytes(input)
  if (bytes === undefined && Symbol.asyncIterator in Object(input))
    throw new TypeError('The input is a stream: pass it to records, or its bytes to parse')
  if (bytes === undefined) throw mistake('The input', 'a string, a Uint8Array or an ArrayBuffer', input)
  return bytes
}
