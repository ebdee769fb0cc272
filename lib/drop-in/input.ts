import { platform } from '#platform'
import { asBytes, mistake } from '../check.js'
import { engine } from '../engine/index.js'
import { ForeignDecoder, foreignEncodingOf } from '../parse/foreign.js'
import { DEFAULT_SETTINGS } from '../parse/options.js'

let utf8: TextDecoder | undefined

/** Bytes that are not UTF-8, of which the originals make U+FFFD, are read as their start declares. */
function decodeOther(bytes: Uint8Array): string {
  const foreign = foreignEncodingOf(bytes, DEFAULT_SETTINGS, true)
  if (foreign) {
    const decoded = new ForeignDecoder(foreign).decode(bytes, true)
    return engine.decode(decoded, 0, decoded.length)
  }
  const [first, second] = bytes
  const isWide = first === 0xff ? second === 0xfe : first === 0xfe && second === 0xff
  const Decoder = platform.standardDecoder()
  return new Decoder(isWide ? (first === 0xff ? 'utf-16le' : 'utf-16be') : 'windows-1252').decode(bytes)
}

/** The originals take anything that has a `toString`. */
export function textOf(input: unknown): string {
  if (typeof input === 'string') return input
  if (input == null) throw mistake('The XML', 'a string or bytes', input)
  const bytes = asBytes(input)
  if (bytes === undefined) return String(input)
  utf8 ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })
  try {
    return utf8.decode(bytes)
  } catch {
    return decodeOther(bytes)
  }
}
