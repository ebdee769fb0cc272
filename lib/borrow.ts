// The work behind `borrow`. Whoever clones or transfers the bytes takes their whole buffer, so that must hold
// nothing but the document's own image.
import { Image } from './arena/image.js'
import { allocate, copyOf, Memory } from './arena/memory.js'
import { isInSlab } from './arena/placement.js'
import { mistake } from './check.js'
import type { Borrowed } from './cpp.js'
import { native } from './native/index.js'
import { arenaOf, Document } from './tree/nodes.js'

/** @internal */
export function lend(document: Document): Borrowed {
  if (!(document instanceof Document)) throw mistake('document', 'a Document', document)
  const arena = arenaOf(document)
  if (arena.image.origin === 'stream') {
    // The records of a stream share an image with their neighbours, so one is copied out.
    let bytes: Uint8Array = new Uint8Array()
    native.isolate(...arena.forNative(0), (size) => {
      bytes = allocate(size)
      return bytes
    })
    return { bytes, symbols: undefined, index: 0 }
  }
  if (isInSlab(arena.image))
    arena.moveTo(new Image(new Memory(copyOf(arena.image.bytes)), 0, 'made', arena.image.external))
  const { image } = arena
  const { bytes } = image
  if (image.origin === 'made') image.clearGaps()
  if (image.origin === 'file') native.expose(bytes.buffer)
  return { bytes, symbols: image.external, index: image.isArchive ? arena.entry : undefined }
}
