// From a document or an archive to bytes and files.
import { Arena } from '../arena/arena.js'
import type { Image } from '../arena/image.js'
import { NativeBuilder } from '../build/native-builder.js'
import { allocate, allocateShared } from '../bytes.js'
import { checkBoolean, checkOptions, type Path } from '../check.js'
import { engine } from '../engine/index.js'
import { checkPath, fileError } from '../files/path.js'
import { writeWhole } from '../files/replace.js'

export interface ImageOptions {
  /** Puts the image in a SharedArrayBuffer, which workers read without a copy. */
  readonly shared?: boolean | undefined
}

/** A document that shares its image with others is first copied to one of its own. */
function imageOf(source: Arena | Image): Image {
  if (!(source instanceof Arena)) return source
  if (!source.image.isArchive) return source.image
  const builder = new NativeBuilder(source.image.switches, false)
  builder.append(source, 0)
  return builder.close()
}

/** @internal */
export function sealImage(source: Arena | Image, options?: ImageOptions): Uint8Array {
  const isShared = checkBoolean('shared', checkOptions(options, ['shared']).shared, false)
  const image = imageOf(source).forNative()
  const target = (isShared ? allocateShared : allocate)(engine.sealedSize(...image))
  engine.seal(...image, target)
  return target
}

/** @internal */
export async function saveImage(source: Arena | Image, path: Path): Promise<void> {
  const text = checkPath(path)
  await writeWhole(text, sealImage(source)).catch((error) => {
    throw fileError('write', text, error)
  })
}

/** @internal A document of an archive leaves the mapping to its archive. */
export function closeImage(source: Arena | Image): void {
  const image = source instanceof Arena ? source.image : source
  if (image.origin === 'file' && image.memory.bytes.length > 0 && (source === image || !image.isArchive))
    engine.unmap(image.memory.bytes.buffer)
}
