// Where the engine puts new images. Small ones share a slab, since making a buffer costs as much as parsing a kilobyte.
import { allocate } from '../bytes.js'
import { Image } from './image.js'
import { Memory } from './memory.js'

const SLAB_SIZE = 64 * 1024

export class Slab extends Memory {
  /** Where its free room starts. */
  offset = 0
}

export function isInSlab(image: Image): boolean {
  return image.memory instanceof Slab
}

let current: Slab | undefined

/**
 * The slab for an image of about this size, if that is small. It is the caller's alone until `returnSlab`: a parse
 * can call a getter of the user's entities, which can parse in turn.
 */
export function takeSlab(size: number): Slab | undefined {
  if (size > SLAB_SIZE / 2) return undefined
  const slab =
    current !== undefined && current.offset + size <= SLAB_SIZE ? current : new Slab(allocate(SLAB_SIZE))
  current = undefined
  return slab
}

export function returnSlab(slab: Slab | undefined): void {
  if (slab !== undefined) current = slab
}

/** The image that an operation has made: in the array that it returned, or else in the slab. */
export function placeImage(array: Uint8Array | undefined, slab: Slab | undefined, external?: Uint8Array): Image {
  if (array !== undefined) return new Image(new Memory(array), 0, 'made', external)
  const holder = slab as Slab
  const image = new Image(holder, holder.offset, 'made', external)
  holder.offset += image.size
  return image
}
