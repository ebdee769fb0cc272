import { platform } from '#platform'
import { wordsOf } from '../bytes.js'
import { definitions } from '../engine/index.js'
import { XmlError } from '../error.js'

const COUNT_SHIFT = 32 - 8 * definitions.layout.countSize

export function detached(): never {
  throw new XmlError(
    'DETACHED',
    'The memory of this document is gone: it was closed, or its buffer was transferred',
  )
}

/** Typed views of one block of memory, which may hold many images. */
export class Memory {
  readonly bytes: Uint8Array
  readonly words: Int32Array

  /** The bytes start at a multiple of 4. */
  constructor(bytes: Uint8Array) {
    this.bytes = platform.view(bytes)
    this.words = wordsOf(bytes)
  }

  /** A 32-bit field at a multiple of 4. */
  word(at: number): number {
    return this.words[at / 4] ?? detached()
  }

  /** A 64-bit field at a multiple of 8. */
  long(at: number): number {
    const low = this.word(at)
    const high = this.word(at + 4)
    return high === 0 && low >= 0 ? low : high * 2 ** 32 + (low >>> 0)
  }

  byte(at: number): number {
    return this.bytes[at] ?? detached()
  }

  /** A 32-bit field anywhere. */
  packed(at: number): number {
    return this.byte(at) | (this.byte(at + 1) << 8) | (this.byte(at + 2) << 16) | (this.byte(at + 3) << 24)
  }

  /** A field of the layout's type for counts, anywhere. */
  count(at: number): number {
    return (this.packed(at) << COUNT_SHIFT) >>> COUNT_SHIFT
  }
}
