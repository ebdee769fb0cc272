import { allocateImage, placeImage } from '../arena/placement.js'
import { checkOptions } from '../check.js'
import { XmlError } from '../error.js'
import { native } from '../native/index.js'
import { type Document, documentOf } from '../tree/nodes.js'
import { ForeignDecoder } from './foreign.js'
import { encode, type Input, inputBytes, piecesOf } from './input.js'
import {
  asDecoded,
  asTranscoded,
  checkSize,
  DEFAULT_SETTINGS,
  PARSE_OPTIONS,
  type ParseOptions,
  type Settings,
  settingsOf,
} from './options.js'

function parseBytes(bytes: Uint8Array, { switches, details, isExternal }: Settings): Document {
  const image = placeImage(
    (slab, offset, room) => native.parse(bytes, switches, details, allocateImage, slab, offset, room),
    isExternal ? bytes : undefined,
  )
  return documentOf(image)
}

function parseText(text: string, settings: Settings): Document {
  checkSize(text.length, settings)
  if (settings.isExternal) return parseBytes(encode(text), asDecoded(settings))
  const { switches, details } = asDecoded(settings)
  return documentOf(
    placeImage((slab, offset, room) =>
      native.parseText(piecesOf(text), switches, details, allocateImage, slab, offset, room),
    ),
  )
}

/** @internal */
export function parseWith(input: Input, settings: Settings): Document {
  if (typeof input === 'string') return parseText(input, settings)
  const bytes = inputBytes(input)
  try {
    return parseBytes(bytes, settings)
  } catch (error) {
    if (!(error instanceof XmlError) || error.code !== 'UNSUPPORTED_ENCODING') throw error
  }
  const decoder = new ForeignDecoder(native.foreignEncoding(bytes, settings.details?.encoding ?? '', true) ?? '')
  const decoded = decoder.decode(bytes, true)
  try {
    return parseBytes(decoded, asTranscoded(settings))
  } catch (error) {
    throw decoder.explain(error)
  }
}

/** Parses XML 1.0 with namespaces, and makes every check of well-formedness. It opens no file or URL. */
export function parse(input: Input, options?: ParseOptions): Document {
  return parseWith(
    input,
    options === undefined ? DEFAULT_SETTINGS : settingsOf(checkOptions(options, PARSE_OPTIONS)),
  )
}
