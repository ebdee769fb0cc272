// Where the addon puts new images.
import type { Allocate } from '../native/addon.js'
import { Image } from './image.js'
import { allocate, Memory } from './memory.js'

/** Small images share a slab, since making a buffer costs as much as parsing a kilobyte. */
const SLAB_SIZE = 64 * 1024
const LARGEST_IN_SLAB = 16 * 1024

class Slab extends Memory {}

export function isInSlab(image: Image): boolean {
  return image.memory instanceof Slab
}

let slab: Memory | undefined
let slabOffset = 0
let allocated: Uint8Array | undefined

/** Remembers the array for `placeImage`. */
export const allocateImage: Allocate = (size) => {
  allocated = allocate(size)
  return allocated
}

/** Runs a native function that puts an image in the room of the slab, or in memory from `allocateImage`. */
export function placeImage(
  make: (slab: Uint8Array, offset: number, room: number) => void,
  external?: Uint8Array,
): Image {
  if (slab === undefined || slabOffset + LARGEST_IN_SLAB > slab.bytes.length) {
    slab = new Slab(allocate(SLAB_SIZE))
    slabOffset = 0
  }
  try {
    make(slab.bytes, slabOffset, LARGEST_IN_SLAB)
    if (allocated !== undefined) return new Image(new Memory(allocated), 0, 'made', external)
    const image = new Image(slab, slabOffset, 'made', external)
    slabOffset += image.size
    return image
  } finally {
    allocated = undefined
  }
}
