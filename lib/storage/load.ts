// From bytes and files to a document or an archive.

import { platform } from '#platform'
import { copyOf } from '../bytes.js'
import { asBytes, checkBoolean, checkOptions, mistake, type Path } from '../check.js'
import { definitions, engine, system } from '../engine/index.js'
import { encode, piecesOf } from '../engine/text.js'
import { XmlError } from '../error.js'
import { nextId } from '../image/ids.js'
import { Image, type Origin } from '../image/image.js'
import { Memory } from '../image/memory.js'
import type { Input } from '../parse/input.js'
import { type Document, documentOf } from '../tree/nodes.js'
import { Archive } from './archive.js'
import { release } from './store.js'

export interface LoadOptions {
  /** When false, loading takes constant time and trusts the bytes. By default it checks the checksum and every link. */
  readonly verify?: boolean | undefined
  /** For a document parsed with `symbols: 'extern'`: the input that it was parsed from. */
  readonly symbols?: Input | undefined
}

/** The bytes themselves if they can be read in place, or else a copy. */
function readable(image: Uint8Array, verifies: boolean): Uint8Array {
  const { header, layout } = definitions
  if (image[header.layout] === 1 - layout.id) return engine.convertLayout(image, verifies)
  return image.byteOffset % layout.alignment === 0 ? image : copyOf(image)
}

function loadImage(source: unknown, options: LoadOptions | undefined, isArchive: boolean, origin: Origin): Image {
  const { verify, symbols } = checkOptions(options, ['verify', 'symbols'])
  const external = typeof symbols === 'string' ? encode(symbols) : asBytes(symbols)
  if (symbols !== undefined && external === undefined) throw mistake('symbols', 'the input of the parse', symbols)
  const given = asBytes(source)
  if (given === undefined)
    throw mistake('The image', 'a Uint8Array or an ArrayBuffer; a path goes to open', source)
  if (given.length === 0)
    throw new XmlError(
      'IMAGE_TRUNCATED',
      'The image is truncated: it is empty, or its buffer was transferred and is detached',
    )
  const verifies = checkBoolean('verify', verify, true)
  const bytes = readable(given, verifies)
  const key = nextId()
  engine.check(key, bytes, 0, bytes.length, external, isArchive, verifies)
  return new Image(new Memory(bytes), 0, origin, external, key)
}

function openImage(path: Path, options: LoadOptions | undefined, isArchive: boolean): Image {
  const buffer = platform.readImage(path, (file) => system?.map(piecesOf(file), platform.largestArray))
  try {
    const image = loadImage(buffer, options, isArchive, 'file')
    if (image.memory.bytes.buffer !== buffer) release(buffer)
    return image
  } catch (error) {
    release(buffer)
    throw error
  }
}

/** Views an image in place, with no parse and, in the usual case, no copy. The bytes must not change afterwards. */
export function load(image: Uint8Array | ArrayBufferLike, options?: LoadOptions): Document {
  return documentOf(loadImage(image, options, false, 'caller'))
}

/** Opens a saved document. A large file is mapped, and a small one is read. */
export function open(path: Path, options?: LoadOptions): Document {
  return documentOf(openImage(path, options, false))
}

export function loadArchive(image: Uint8Array | ArrayBufferLike, options?: LoadOptions): Archive {
  return new Archive(loadImage(image, options, true, 'caller'))
}

export function openArchive(path: Path, options?: LoadOptions): Archive {
  return new Archive(openImage(path, options, true))
}
